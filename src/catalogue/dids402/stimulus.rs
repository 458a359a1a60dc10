//! What `verify` plays into the DIDS-402.

use super::message;
use super::options::Options;

pub(super) fn script(options: &Options) -> String {
    let address = options.address;
    let xmit = if options.one_step { "wait 50ms" } else { "key XMIT" };
    let poll = if options.polling { format!("send 02 {:02X} 03", address | message::READ) } else { String::new() };
    // The header goes while the terminal is still clearing itself. The keys wait only for the last LF.
    format!(
        r#"
        wait 8ms
        send 02 {address:02X} 07 18 05 11 1B "D" 0B bad-parity "q" 13 00 08 00 0A 03
        wait 20ms
        type "~"
        key INSRT
        key DEL
        key END
        {xmit}
        {poll}
        "#
    )
}
