//! The twelve display functions (4-23.3), against the model of table 3-1.

use crate::model::{Model, Straps};
use crate::rig::*;

#[derive(Clone, Copy, Debug)]
enum Stroke {
    Key(u64),
    Shifted(u64),
}
use Stroke::{Key, Shifted};

/// The terminal and the model, side by side.
struct Pair(Rig, Model);

impl Pair {
    /// The first and last rows are full, and every other has its letter.
    fn new() -> Self {
        let full = |from: u8| (0..80).map(|at| char::from(from + at)).collect::<String>();
        let middle: String = ('b'..='l').map(|letter| format!("{letter}\r")).collect();
        let mut rig = Rig::new(&[]);
        rig.write(&format!("{}{middle}{}", full(b'!'), full(b'+')));
        assert_eq!(rig.look().text(), format!("{}\n{}{}", full(b'!'), middle.replace('\r', "\n"), full(b'+')));
        let mut model = Model::new(Straps::default());
        model.open(0);
        format!("{}{middle}{}", full(b'!'), full(b'+')).bytes().try_for_each(|code| model.receive(code)).unwrap();
        Self(rig, model)
    }

    fn press(&mut self, stroke: Stroke) {
        let (Key(key) | Shifted(key)) = stroke;
        match stroke {
            Key(_) => self.0.press(key),
            Shifted(_) => self.0.press_with("left_shift", key),
        }
        self.1.press(key, matches!(stroke, Shifted(_))).unwrap();
    }

    fn check(&mut self, stroke: Stroke) {
        let from = (self.1.row, self.1.column);
        self.press(stroke);
        let expected = Sight { cells: self.1.cells(UNUSED), cursors: vec![(self.1.row, self.1.column)] };
        let sight = self.0.look();
        assert_eq!((sight.text(), sight.cursors), (expected.text(), expected.cursors), "{stroke:02X?} at {from:?}");
    }

    /// The last column is quickest reached backwards, through the eight places of horizontal retrace.
    fn go_to(&mut self, row: usize, last_column: bool) {
        if last_column && self.1.column != 79 {
            self.press(Key(CURSR_RESET));
            self.press(Key(STEP_DOWN));
            (0..9).for_each(|_| self.press(Key(STEP_LEFT)));
        } else if !last_column && self.1.column != 0 {
            self.press(Key(ADV_LINE));
        }
        while self.1.row != row {
            self.press(Key(if (row + 13 - self.1.row) % 13 < 7 { STEP_DOWN } else { STEP_UP }));
        }
    }
}

#[test]
fn each_function_at_each_corner_of_the_screen() {
    let mut pair = Pair::new();
    for (row, last_column) in [(12, true), (12, false), (0, true), (0, false)] {
        let letter = Key(b'z'.into());
        let moves = [STEP_RIGHT, STEP_LEFT, STEP_UP, STEP_DOWN, ADV_LINE, CURSR_RESET].map(Key);
        let edits = [Key(INSRT), letter, Key(DEL), letter, Key(ERASE_LINE), Key(NEW_LINE), Key(ERASE_MSG)];
        for stroke in moves.into_iter().chain(edits) {
            if last_column || !matches!(stroke, Key(STEP_LEFT)) {
                pair.go_to(row, last_column);
                pair.check(stroke);
            }
        }
    }
}

#[test]
fn line_insert_and_delete_at_the_top_and_bottom_and_only_from_the_first_position() {
    let mut pair = Pair::new();
    for (row, last_column, key) in
        [(0, true, INSRT), (12, true, DEL), (0, false, DEL), (0, false, INSRT), (12, false, DEL), (11, false, INSRT)]
    {
        pair.go_to(row, last_column);
        pair.check(Shifted(key));
    }
    // The line pushed off the bottom must not come back.
    pair.go_to(12, false);
    pair.check(Shifted(INSRT));
    pair.check(Shifted(DEL));
}

#[test]
fn step_left_from_the_first_position_goes_into_retrace() {
    let mut rig = Rig::new(&[]);
    rig.press(STEP_LEFT);
    assert_eq!(rig.look().cursors, []);
    rig.press(STEP_RIGHT);
    rig.shows("", (0, 0));
    rig.press(STEP_DOWN);
    (0..8).for_each(|_| rig.press(STEP_LEFT));
    assert_eq!(rig.look().cursors, []);
    rig.press(STEP_LEFT);
    rig.shows("", (0, 79));
}

#[test]
fn each_movement_delays_the_cursor_bit_by_the_manuals_time() {
    let mut rig = Rig::new(&[]);
    rig.write("\r\r\r\t\t\t");
    // A step left bypasses the entry register, so the cursor misses a turn there.
    // A step up is located on each line below, and crosses vertical retrace: 13 line times in all.
    let step_up = [[88; 9].as_slice(), &[2 * 88], &[88; 2]].concat();
    for (key, delays) in [
        (STEP_RIGHT, vec![1]),
        (STEP_LEFT, vec![2 * 1232 - 1]),
        (STEP_UP, step_up),
        (STEP_DOWN, vec![88]),
        (ADV_LINE, vec![85]),
    ] {
        rig.run(FRAME - rig.bench.now() % FRAME);
        rig.watch(&["a13.cursor"]);
        rig.press(key);
        rig.run(FRAME);
        let located = periods(&rig.edges("a13.cursor").0);
        let moved: Vec<u64> = located.iter().filter(|&&clocks| clocks != FRAME).map(|at| at / CHARACTER).collect();
        assert_eq!(moved, delays, "{key:02X}");
    }
}

#[test]
fn a_cursor_reset_takes_one_frame_and_a_line_insert_or_delete_88() {
    let mut rig = Rig::new(&[]);
    for (key, frames) in [(CURSR_RESET, 1), (INSRT, 88), (DEL, 88)] {
        rig.watch(&["a13.busy"]);
        rig.press_with("left_shift", key);
        let (rises, falls) = rig.edges("a13.busy");
        assert!((falls[0] - rises[0]).abs_diff(frames * FRAME) < CHARACTER, "{key:02X}");
    }
}
