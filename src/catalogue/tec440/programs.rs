//! The TEC 440 as a tty driver knows it.

use super::options::Options;
use crate::catalogue::programs::{Programs, Reply, Teletype};
use std::time::Duration;

pub(super) const RUB_OUT: u8 = 0x7F;

pub(super) fn programs(options: &Options) -> Programs {
    Programs::Characters(teletype(options))
}

pub(super) fn teletype(options: &Options) -> Teletype {
    // Split speeds force full duplex.
    let is_split = options.line.to_terminal.baud != options.line.from_terminal.baud;
    let (is_on, local_echo) = (|strap| options.straps.contains(&(strap, 1)), options.half_duplex && !is_split);
    let reply = if is_on("auto_repeat") && !local_echo { Reply::Repeated } else { Reply::Once };
    Teletype {
        line_time: Duration::from_micros(1500),
        pad: RUB_OUT,
        left: 0x08,
        cursor: None,
        wraps: is_on("auto_on_over_range") && local_echo,
        full_row_reply: is_on("auto_on_over_range").then_some(reply),
        spell: |_| None,
        bell: true,
        local_echo,
        adds_line_feed: is_on("auto_on_cr") && !is_on("auto_local_only"),
        stray_keys: &[],
        address: |_| None,
    }
}
