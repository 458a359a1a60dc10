//! The format of Yosys's `write_json`, in which nextpnr too writes a design that it has routed.

use super::error::Error;
use serde::Deserialize;
use serde_json::Value;
use std::collections::BTreeMap;

/// A net by its number, or one of the constants `0`, `1`, `x` and `z`.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(untagged)]
pub enum Bit {
    Net(u32),
    Constant(char),
}

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub struct Module {
    pub ports: BTreeMap<String, Wire>,
    pub cells: BTreeMap<String, Cell>,
    pub netnames: BTreeMap<String, Wire>,
}

#[derive(Clone, Default, Deserialize)]
pub struct Wire {
    /// Least significant first.
    pub bits: Vec<Bit>,
    /// The index of the first, if it is a vector.
    #[serde(default)]
    pub offset: i64,
    pub direction: Option<String>,
    #[serde(default)]
    pub attributes: Values,
}

#[derive(Clone, Default, Deserialize)]
pub struct Cell {
    #[serde(rename = "type")]
    pub kind: String,
    #[serde(default)]
    pub parameters: Values,
    #[serde(default)]
    pub attributes: Values,
    #[serde(default)]
    pub port_directions: BTreeMap<String, String>,
    #[serde(default)]
    pub connections: BTreeMap<String, Vec<Bit>>,
}

/// Parameters or attributes, which Yosys writes as strings of binary digits, or with `-compat-int` as numbers.
#[derive(Clone, Default, Deserialize)]
pub struct Values(pub BTreeMap<String, Value>);

impl Module {
    /// Reads one module of a file. nextpnr calls its only one `top`.
    pub fn read(json: &[u8], name: &str) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct File {
            modules: BTreeMap<String, Module>,
        }
        serde_json::from_slice::<File>(json)?.modules.remove(name).ok_or_else(|| Error::NoSuchModule(name.into()))
    }
}

impl Bit {
    /// Its number, unless it is a constant.
    pub fn net(self) -> Option<u32> {
        if let Self::Net(net) = self { Some(net) } else { None }
    }
}

impl Values {
    /// The digits, least significant first, with `None` for an undefined one.
    pub fn digits(&self, name: &str) -> impl Iterator<Item = Option<bool>> {
        let digits = self.0.get(name).and_then(binary).unwrap_or_default().into_bytes();
        digits.into_iter().rev().map(|digit| digit.is_ascii_digit().then_some(digit == b'1'))
    }

    /// The first of `names` that is given, but not as a value in bits.
    pub fn unreadable<'a>(&self, mut names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
        names.find(|name| self.0.get(*name).is_some_and(|value| binary(value).is_none()))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn text(&self, name: &str) -> &str {
        self.0.get(name).and_then(Value::as_str).unwrap_or_default().trim_end()
    }

    /// The digits cut into words. An undefined digit is zero, as it is in a bitstream.
    pub fn words(&self, name: &str, width: u32) -> Vec<u64> {
        let digits: Vec<bool> = self.digits(name).map(Option::unwrap_or_default).collect();
        let word = |digits: &[bool]| digits.iter().rev().fold(0, |word, &digit| word << 1 | u64::from(digit));
        digits.chunks(width as usize).map(word).collect()
    }

    pub fn number(&self, name: &str) -> u64 {
        self.words(name, 64).first().copied().unwrap_or(0)
    }
}

/// A value's digits, most significant first. Yosys writes a number only for a value of at most 32 bits.
fn binary(value: &Value) -> Option<String> {
    match value {
        Value::Number(number) => {
            let negative = number.as_i64().and_then(|number| i32::try_from(number).ok()).map(i32::cast_unsigned);
            Some(format!("{:032b}", number.as_u64().or(negative.map(u64::from))?))
        }
        Value::String(text) if text.chars().all(|digit| "01xz".contains(digit)) => Some(text.clone()),
        _ => None,
    }
}

impl Cell {
    /// What is connected to a port; nothing, if the cell does not list it.
    pub fn port(&self, name: &str) -> &[Bit] {
        self.connections.get(name).map_or(&[], Vec::as_slice)
    }

    /// The net on a port of one bit.
    pub fn net(&self, port: &str) -> Option<u32> {
        self.port(port).first()?.net()
    }

    /// Each input that has a net, with that net.
    pub fn inputs(&self) -> impl Iterator<Item = (&str, u32)> {
        let inputs = self.port_directions.iter().filter(|(_, direction)| *direction == "input");
        inputs.filter_map(|(port, _)| Some((&port[..], self.net(port)?)))
    }

    /// The nets that it can drive.
    pub fn outputs(&self) -> impl Iterator<Item = u32> {
        let outputs = self.port_directions.iter().filter(|(_, direction)| *direction != "input");
        outputs.filter_map(|(port, _)| self.net(port))
    }
}
