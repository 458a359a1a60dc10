//! The Sixth, a terminal of 64 columns by 16 rows, with all of glasstty's commands.

mod banner;
mod entry;
mod page;
mod sixth;
#[cfg(test)]
mod tests;
mod top;
mod video;

fn main() -> std::process::ExitCode {
    glasstty::command_line("sixth-terminal", &[&entry::ENTRY])
}
