//! Seeded sequences of keys, the computer's text, the tape and the printer, held to the model at the top's pins.

mod draw;
mod play;

use crate::model::{Block, Controller, Dialogue, Key};
use crate::sequences::{hold, quick_and_long};
use std::collections::HashMap;
use std::ops::Range;

/// The options of a terminal, which also has a printer and, but in echoplex, a tape.
struct Fitting {
    options: &'static [&'static str],
    controller: Controller,
    baud: u32,
    /// How often it is drawn.
    weight: usize,
}

#[rustfmt::skip]
static FITTINGS: [Fitting; 7] = [
    Fitting { options: &["controller=tty"], controller: Controller::Teletype, baud: 115_200, weight: 6 },
    Fitting { options: &["controller=tty", "charset=lower"], controller: Controller::Teletype, baud: 57_600, weight: 2 },
    Fitting { options: &["controller=tty", "echoplex=on"], controller: Controller::Echoplex, baud: 9600, weight: 1 },
    Fitting { options: &["controller=ibm"], controller: Controller::Polled, baud: 115_200, weight: 4 },
    Fitting { options: &["controller=ibm", "synchronous=on"], controller: Controller::Polled, baud: 115_200, weight: 1 },
    Fitting { options: &["controller=parallel"], controller: Controller::Parallel, baud: 115_200, weight: 2 },
    Fitting { options: &["controller=parallel", "charset=lower"], controller: Controller::Parallel, baud: 115_200, weight: 1 },
];

impl Fitting {
    /// All its options. It writes the tape's file, which is left for a failure's script.
    fn assignments(&self) -> Vec<String> {
        let mut options: Vec<String> = self.options.iter().map(|&option| option.into()).collect();
        options.extend([format!("baud={}", self.baud), "printer=115200".into(), "party-line=on".into()]);
        if self.controller != Controller::Echoplex {
            let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
            let (path, file) = (folder.join(self.options.join("-") + ".tape"), tempfile::NamedTempFile::new_in(folder));
            std::fs::write(file.as_ref().unwrap(), self.tape()).unwrap();
            file.unwrap().persist(&path).unwrap();
            options.push(format!("tape={}", path.display()));
        }
        options
    }

    fn has(&self, option: &str) -> bool {
        self.options.contains(&option)
    }

    fn tape(&self) -> Vec<u8> {
        let seed = self.options.concat().bytes().map(u64::from).sum();
        if self.controller == Controller::Echoplex {
            Vec::new()
        } else {
            draw::tape(&mut fastrand::Rng::with_seed(seed))
        }
    }
}

/// A key, with its name in a script and how many bytes a PS/2 keyboard sends as it goes down.
#[derive(Clone, Copy)]
struct Stroke(&'static str, u64, Key);

/// A step starts when the last has been given, whether or not the terminal has finished with that.
#[derive(Clone)]
enum Step {
    Key(Stroke),
    /// On a Teletype line. A key may be struck so many clocks after its start.
    Text(Block, Option<(Stroke, u64)>),
    /// A key may be struck after the terminal's first answer.
    Dialogue(Dialogue, Option<Stroke>),
    /// Microseconds.
    Wait(u64),
    /// Waits until all is quiet, and compares.
    Look,
    /// These two start from a quiet terminal. The second clears the memory, and says whether to stay in graphic mode.
    Reset,
    Graphic(bool),
}

fn run(seeds: Range<u64>) {
    let (options, mut rigs) = (FITTINGS.each_ref().map(Fitting::assignments), HashMap::new());
    hold(
        seeds,
        |random| draw::sequence(random, &options),
        |sequence, script| {
            let index = options.iter().position(|options| *options == sequence.options).unwrap();
            let terminal = rigs.entry(index).or_insert_with(|| play::power_up(&FITTINGS[index], &sequence.options));
            play::play(terminal, &FITTINGS[index], &sequence.steps, script)
        },
    );
}

quick_and_long!(the_pins_agree_with_the_model, 20, 2000, run);
