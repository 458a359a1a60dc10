//! Gives each holder one home for the whole of its life: a register if one is free, or else a word of the stack.
//!
//! Instructions can read the stack as they can a register, so nothing is ever moved from one home to another.

use super::encode::{FIXED, FREE, Place, RSP};
use super::forms::{Form, Forms};
use crate::engine::backend::lives::{Listing, shared_places};
use crate::engine::plan::routine::{ARGUMENTS, FIXED_ARGUMENTS, Value};
use std::cmp::Reverse;

/// The words at the bottom of the stack frame, which have the other arguments.
const PARAMETERS: u32 = (ARGUMENTS - FIXED_ARGUMENTS) as u32;

pub struct Homes<'a> {
    forms: &'a Forms,
    places: Vec<Place>,
    /// The size of the stack frame.
    pub words: u32,
}

fn on_stack(word: u32) -> Place {
    Place::at(RSP, 8 * word as i32)
}

impl<'a> Homes<'a> {
    pub fn new(listing: &Listing, forms: &'a Forms) -> Self {
        // First come what the whole routine uses, then the innermost loops; and among equals, the most reads a line.
        let rank = |holder: usize| {
            let life = &forms.lives[holder];
            let heat = if listing.lines[life.span.start].1 == 0 { u8::MAX } else { life.heat };
            Reverse((heat, (256 * life.reads as usize / life.span.len()) as u32))
        };
        let holders = (0..forms.lives.len()).filter(|&holder| !forms.lives[holder].span.is_empty());
        let mut holders: Vec<_> = holders.map(|holder| (rank(holder), holder as u32)).collect();
        holders.sort_unstable();

        let (mut places, mut homeless) = (vec![Place::Constant(0); forms.lives.len()], Vec::new());
        // After each line, a bit for each of the free registers that is in use.
        let mut in_use = vec![0_u16; listing.lines.len()];
        for holder in holders.into_iter().map(|(_, holder)| holder as usize) {
            let span = forms.lives[holder].span.clone();
            let first = in_use[span.clone()].iter().fold(0, |all, bits| all | bits).trailing_ones();
            match FREE.get(first as usize) {
                Some(&register) => {
                    in_use[span].iter_mut().for_each(|bits| *bits |= 1 << first);
                    places[holder] = Place::Register(register);
                }
                None => homeless.push((holder, span)),
            }
        }
        let words = shared_places(homeless.into_iter(), |holder, word| places[holder] = on_stack(PARAMETERS + word));
        Self { forms, places, words: PARAMETERS + words }
    }

    pub fn of_holder(&self, holder: usize) -> Place {
        self.places[self.forms.owners[holder]]
    }

    pub fn of_argument(index: usize) -> Place {
        FIXED.get(index).map_or_else(|| on_stack((index - FIXED_ARGUMENTS) as u32), |&fixed| Place::Register(fixed))
    }

    /// Where a value is read from.
    pub fn of(&self, value: Value) -> Place {
        match self.forms.of(value) {
            Form::Constant(constant) => Place::Constant(constant),
            Form::Argument(index) => Self::of_argument(index),
            Form::Stored(base, offset) => Place::at(FIXED[base], offset),
            Form::Variable { holder, .. } | Form::Held(holder) => self.of_holder(holder),
            Form::Unread | Form::Test(..) | Form::Same(_) => unreachable!("such a value is not read as data"),
        }
    }
}
