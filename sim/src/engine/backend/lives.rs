//! A routine as one list, in which a value lives from the line that makes it to the last that needs it.

use crate::engine::plan::routine::{Label, Routine, Statement};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

/// The lines after which something must be kept. So what ends on one line can give its place to what starts there.
pub type Span = Range<usize>;

#[derive(Clone, Copy)]
pub enum Item<'a> {
    /// Never a block or a loop.
    Statement(&'a Statement),
    Label(Label),
}

pub struct Listing<'a> {
    /// Each with the innermost loop that it is in.
    pub lines: Vec<(Item<'a>, usize)>,
    /// The lines of each loop, and the loop round it. The first stands for the whole routine.
    pub loops: Vec<(Span, usize)>,
    /// The line that makes each value.
    pub made: Vec<usize>,
}

impl<'a> Listing<'a> {
    pub fn new(routine: &'a Routine) -> Self {
        let lines = Vec::with_capacity(2 * routine.types.len());
        let mut listing = Self { lines, loops: vec![(0..usize::MAX, 0)], made: vec![0; routine.types.len()] };
        listing.add(&routine.body, 0);
        listing
    }

    fn add(&mut self, statements: &'a [Statement], inside: usize) {
        for statement in statements {
            match *statement {
                Statement::Block(label, ref body) => {
                    self.add(body, inside);
                    self.lines.push((Item::Label(label), inside));
                }
                Statement::Loop(label, ref body) => {
                    let own = self.loops.len();
                    self.loops.push((self.lines.len()..0, inside));
                    self.lines.push((Item::Label(label), own));
                    self.add(body, own);
                    self.loops[own].0.end = self.lines.len();
                }
                _ => {
                    if let Statement::Let(value, _) = statement {
                        self.made[value.0] = self.lines.len();
                    }
                    self.lines.push((Item::Statement(statement), inside));
                }
            }
        }
    }

    /// Each with its line.
    pub fn statements(&self) -> impl DoubleEndedIterator<Item = (usize, &'a Statement)> {
        let statement = |(at, &(item, _))| if let Item::Statement(it) = item { Some((at, it)) } else { None };
        self.lines.iter().enumerate().filter_map(statement)
    }

    /// The end of the span of what is made on one line and read on another. What a loop takes from outside, it needs again
    /// on its next turn.
    pub fn needed_until(&self, made: usize, read: usize) -> usize {
        let (mut until, mut inside) = (read, self.lines[read].1);
        while self.loops[inside].0.start > made {
            (until, inside) = (self.loops[inside].0.end, self.loops[inside].1);
        }
        until
    }
}

/// Gives each of some things a numbered place, which no other has during its span. Returns how many places that takes.
pub fn shared_places(things: impl Iterator<Item = (usize, Span)>, mut give: impl FnMut(usize, u32)) -> u32 {
    let mut things: Vec<(usize, Span)> = things.collect();
    things.sort_by_key(|(_, span)| span.start);
    let mut places: BinaryHeap<Reverse<(usize, u32)>> = BinaryHeap::new();
    for (thing, span) in things {
        let is_free = places.peek().is_some_and(|&Reverse((end, _))| end <= span.start);
        let free = is_free.then(|| places.pop()).flatten();
        let place = free.map_or(places.len() as u32, |Reverse((_, place))| place);
        places.push(Reverse((span.end, place)));
        give(thing, place);
    }
    places.len() as u32
}
