//! Messages to the terminal, in the format of 4-10.

use glasstty_hdl::dids402::codes;

/// The bit of the address that makes a polling directive one to read.
pub(super) const READ: u8 = 0x40;

/// STX, an address, and what has been added since.
pub(super) struct Message(Vec<u8>);

impl Message {
    pub fn to(address: u8) -> Self {
        Self(vec![codes::STX as u8, address])
    }

    pub fn text(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        self.0.extend(text.as_ref());
        self
    }

    /// Adds a control code, with the time-fill that 4-22.4.2.3.4 asks for.
    pub fn code(&mut self, code: u64) -> &mut Self {
        let fill = match code {
            codes::BS | codes::FF => 3,
            codes::DC1 | codes::DC3 | codes::CAN => 2,
            _ => 0,
        };
        self.0.push(code as u8);
        self.0.extend(std::iter::repeat_n(codes::NUL as u8, fill));
        self
    }
}

impl From<Message> for Vec<u8> {
    fn from(message: Message) -> Self {
        message.0
    }
}
