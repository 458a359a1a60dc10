//! Puts the pieces of code in order, the cold ones last, with as few and as short jumps between them as will do.

use super::encode::{Condition, Encoder};
use crate::engine::plan::routine::Label;
use std::ops::Range;

#[derive(Clone, Copy)]
pub enum Exit {
    Jump(Label),
    /// To the second if the condition holds.
    Branch(Condition, [Label; 2]),
    Return,
}

/// Code that runs straight through.
struct Piece {
    /// The first has none.
    label: Option<Label>,
    bytes: Range<usize>,
    exit: Exit,
}

/// To a piece.
#[derive(Clone, Copy)]
struct Jump {
    when: Option<Condition>,
    to: usize,
    is_short: bool,
}

pub struct Pieces {
    /// The bytes of all, with no jumps.
    pub code: Encoder,
    pieces: Vec<Piece>,
    /// Each label's piece.
    labelled: Vec<usize>,
    /// The label and the first byte of the one in the making, if there is one.
    open: Option<(Option<Label>, usize)>,
}

impl Pieces {
    pub fn new(labels: usize) -> Self {
        Self { code: Encoder::default(), pieces: Vec::new(), labelled: vec![0; labels], open: Some((None, 0)) }
    }

    /// Any piece in the making runs on into the new one.
    pub fn start(&mut self, label: Label) {
        self.end(Exit::Jump(label));
        (self.labelled[label.0], self.open) = (self.pieces.len(), Some((Some(label), self.code.0.len())));
    }

    pub fn end(&mut self, exit: Exit) {
        let end = self.code.0.len();
        self.pieces.extend(self.open.take().map(|(label, start)| Piece { label, bytes: start..end, exit }));
    }

    /// For each piece, the first from it on that does more than jump forwards.
    fn destinations(&self) -> Vec<usize> {
        let mut destinations: Vec<usize> = (0..self.pieces.len()).collect();
        for (index, piece) in self.pieces.iter().enumerate().rev() {
            if let Exit::Jump(Label(label)) = piece.exit
                && piece.bytes.is_empty()
                && self.labelled[label] > index
            {
                destinations[index] = destinations[self.labelled[label]];
            }
        }
        destinations
    }

    pub fn joined(self, cold: &[u8]) -> Vec<u8> {
        let destinations = self.destinations();
        let mut order: Vec<usize> = (0..self.pieces.len()).filter(|&index| destinations[index] == index).collect();
        order.sort_by_key(|&index| self.pieces[index].label.map_or(0, |Label(label)| cold[label]));
        let jumps = |(place, &index): (usize, &usize)| {
            let jump = |when: Option<Condition>, Label(label): Label| {
                let to = destinations[self.labelled[label]];
                (Some(&to) != order.get(place + 1)).then_some(Jump { when, to, is_short: false })
            };
            match self.pieces[index].exit {
                Exit::Return => [None, None],
                Exit::Jump(label) => [jump(None, label), None],
                Exit::Branch(condition, [low, high]) => match jump(Some(condition), high) {
                    None => [jump(Some(!condition), low), None],
                    first => [first, jump(None, low)],
                },
            }
        };
        let mut jumps: Vec<[Option<Jump>; 2]> = order.iter().enumerate().map(jumps).collect();

        // A jump that is in reach while all are long stays so when some are short.
        let starts = self.starts(&order, &jumps);
        for (&index, jumps) in order.iter().zip(&mut jumps) {
            let end = starts[index] + self.pieces[index].bytes.len();
            for jump in jumps.iter_mut().flatten() {
                jump.is_short = (end.saturating_sub(120)..end + 127).contains(&starts[jump.to]);
            }
        }
        let (starts, mut code) = (self.starts(&order, &jumps), Encoder::default());
        for (&index, jumps) in order.iter().zip(&jumps) {
            code.0.extend(&self.code.0[self.pieces[index].bytes.clone()]);
            for &Jump { when, to, is_short } in jumps.iter().flatten() {
                let end = code.0.len() + Encoder::jump_length(when, is_short);
                code.jump(when, is_short, starts[to] as i32 - end as i32);
            }
        }
        code.0
    }

    /// Where each piece will be.
    fn starts(&self, order: &[usize], jumps: &[[Option<Jump>; 2]]) -> Vec<usize> {
        let (mut starts, mut at) = (vec![0; self.pieces.len()], 0);
        for (&index, jumps) in order.iter().zip(jumps) {
            let jumps = jumps.iter().flatten().map(|jump| Encoder::jump_length(jump.when, jump.is_short));
            (starts[index], at) = (at, at + self.pieces[index].bytes.len() + jumps.sum::<usize>());
        }
        starts
    }
}
