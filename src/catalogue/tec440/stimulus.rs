//! What `verify` plays into the TEC 440.

/// The keyboard's acknowledge takes 40 ms, which pass while the host sends.
pub(super) const SCRIPT: &str = r#"
    wait 2ms
    type "k4"
    wait 0s
    send "TEC 440" 0D 0A 7F "VERIFY, AT EVERY LEVEL, EVERY DOT." 08 07
"#;
