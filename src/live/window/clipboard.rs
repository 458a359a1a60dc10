//! The desktop's clipboard, reached through the window's own connection.

use anyhow::{Result, anyhow};
use std::rc::Rc;
use winit::window::Window;

/// What has been copied stays on the clipboard only while this lives.
pub(super) struct Clipboard {
    /// The error is why there is none, which matters only to a user who copies or pastes.
    connection: Result<window_clipboard::Clipboard, String>,
    _window: Rc<Window>,
}

impl Clipboard {
    /// Under Wayland it must see the window's keys, so make it with the window.
    pub fn of(window: Rc<Window>) -> Self {
        // SAFETY: the window keeps its display open, and its field is dropped after the connection's.
        let connection = unsafe { window_clipboard::Clipboard::connect(&window) };
        Self { connection: connection.map_err(|error| error.to_string()), _window: window }
    }

    fn connection(&mut self) -> Result<&mut window_clipboard::Clipboard> {
        self.connection.as_mut().map_err(|why| anyhow!("{why}"))
    }

    pub fn text(&mut self) -> Result<String> {
        let text = self.connection()?.read().map_err(|error| anyhow!("{error}"))?;
        if text.is_empty() { Err(anyhow!("the clipboard holds no text")) } else { Ok(text) }
    }

    pub fn set_text(&mut self, text: String) -> Result<()> {
        self.connection()?.write(text).map_err(|error| anyhow!("{error}"))
    }
}
