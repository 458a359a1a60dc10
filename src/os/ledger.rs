//! Keeps us from replacing or removing a file whose name we chose, unless it is as we left it.
//!
//! Each folder that has such files has a hidden list of them, with a checksum of each content that we gave them.

use super::{output, paths};
use crate::error::wrong_call;
use anyhow::{Context, Result};
use crc::{CRC_64_XZ, Crc, Table};
use itertools::Itertools;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

const LIST: &str = ".glasstty-files";
static CHECK: Crc<u64, Table<16>> = Crc::<u64, Table<16>>::new(&CRC_64_XZ);

/// Tells by what they hold those of our files that are on no list, as when they were copied without it.
pub(crate) struct Ledger<'a>(pub &'a (dyn Fn(&Path) -> bool + Sync));

/// Whether there is a file that holds some text in its first megabyte.
pub(crate) fn holds(path: &Path, text: &str) -> bool {
    let mut bytes = Vec::new();
    path.is_file()
        && File::open(path).and_then(|file| file.take(1 << 20).read_to_end(&mut bytes)).is_ok()
        && String::from_utf8_lossy(&bytes).contains(text)
}

/// Every file in a folder and in those below it, or the file itself. A link is a file.
pub(crate) fn files_in(path: &Path) -> Vec<PathBuf> {
    match path.symlink_metadata().map(|found| found.is_dir()) {
        Ok(true) => {
            fs::read_dir(path).into_iter().flatten().flatten().flat_map(|entry| files_in(&entry.path())).collect()
        }
        Ok(false) if !path.ends_with(LIST) => vec![path.into()],
        _ => Vec::new(),
    }
}

fn name(path: &Path) -> String {
    format!(" {:?}", path.file_name().unwrap_or_default())
}

/// A file's line in a list. A tool's log has no checksum, since a build's script writes it again with other times.
fn line(path: &Path, content: impl Read) -> io::Result<String> {
    let (mut digest, mut content) = (CHECK.digest(), BufReader::new(content));
    while path.extension().is_none_or(|extension| extension != "log") && !content.fill_buf()?.is_empty() {
        digest.update(content.buffer());
        content.consume(content.buffer().len());
    }
    Ok(format!("{:016x}{}", digest.finalize(), name(path)))
}

/// The lines of its folder's list that are for a file.
fn lines(path: &Path) -> Vec<String> {
    let (list, name) = (fs::read_to_string(path.with_file_name(LIST)).unwrap_or_default(), name(path));
    list.lines().filter(|line| line.ends_with(&name)).map(String::from).collect()
}

/// Lists a content that a file is about to have, or has just been given.
pub(crate) fn note(path: &Path, content: impl Read) -> Result<()> {
    let list = path.with_file_name(LIST);
    let add = |line: String| match lines(path).contains(&line) {
        true => Ok(()),
        // One write to the end, so that runs at the same time do not spoil each other's lines.
        false => File::options().create(true).append(true).open(&list)?.write_all((line + "\n").as_bytes()),
    };
    line(path, content).and_then(add).with_context(|| format!("cannot write {}", list.display()))
}

impl Ledger<'_> {
    /// For files that nothing but the list tells from somebody else's.
    pub const LISTED: Ledger<'static> = Ledger(&|_| false);

    fn is_ours(&self, path: &Path) -> bool {
        let (lines, is_plain) =
            (lines(path), path.symlink_metadata().is_ok_and(|file| file.is_file() && !file.permissions().readonly()));
        let is_listed = || File::open(path).and_then(|file| line(path, file)).is_ok_and(|line| lines.contains(&line));
        is_plain && if lines.is_empty() { self.0(path) } else { is_listed() }
    }

    /// Fails if any of these names is taken by a file that is not as we left it.
    pub fn claim(&self, paths: impl IntoIterator<Item: AsRef<Path>>) -> Result<()> {
        let paths = paths.into_iter().collect_vec();
        match paths.iter().map(AsRef::as_ref).find(|path| path.symlink_metadata().is_ok() && !self.is_ours(path)) {
            None => Ok(()),
            Some(path) => Err(wrong_call!(
                "{} is not glasstty's, or has been changed, and would be lost; move it, or choose another folder",
                path.display()
            )),
        }
    }

    /// Writes a whole file, and any folders that it needs.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        self.claim([path])?;
        paths::refuse_input(path)?;
        let folder = path.parent().unwrap_or(path);
        fs::create_dir_all(folder).with_context(|| format!("cannot write in {}", folder.display()))?;
        note(path, bytes)?;
        output::write(path, bytes)
    }

    /// Moves finished files into a folder, in order, if all their names are free or ours.
    pub fn move_into(&self, folder: &Path, files: &[PathBuf]) -> Result<()> {
        let places = files.iter().map(|file| folder.join(file.file_name().unwrap_or_default())).collect_vec();
        self.claim(&places)?;
        let cannot_write = || format!("cannot write in {}", folder.display());
        fs::create_dir_all(folder).with_context(cannot_write)?;
        files.iter().zip(&places).try_for_each(|(file, place)| note(place, File::open(file)?))?;
        files.iter().zip(&places).try_for_each(|(file, place)| fs::rename(file, place)).with_context(cannot_write)
    }

    /// Removes our files from a folder, and the folder too if it has no others.
    pub fn clear(&self, folder: &Path) {
        if folder.symlink_metadata().is_ok_and(|found| found.is_dir()) {
            let ours = files_in(folder).into_iter().filter(|file| file.parent() == Some(folder) && self.is_ours(file));
            ours.collect_vec().into_iter().for_each(|file| _ = fs::remove_file(file));
            if files_in(folder).is_empty() {
                _ = fs::remove_file(folder.join(LIST));
                _ = fs::remove_dir(folder);
            }
        }
    }
}
