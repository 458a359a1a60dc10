//! Builds rust-hdl's syntax tree from the outline that our `#[hdl_gen]` makes of an `update()`.
//!
//! An outline is words between spaces, with each operator before its operands. So
//! `if self.go.val() { self.y.next = self.a.val() + 1; }` is `{ if @go { = @y$next + @a 1 } }`.
//! Widths, the bounds of loops and the wires of links are not among the words: each is the next in a list beside them.

use rust_hdl::prelude::Verilog;
use rust_hdl::prelude::ast::{
    VerilogBlockOrConditional as Otherwise, VerilogCase, VerilogConditional, VerilogExpression as Value, VerilogLink,
    VerilogLoop, VerilogMatch, VerilogOp as Binary, VerilogOpUnary as Unary, VerilogStatement as Statement,
};
use std::iter::Peekable;
use std::slice;
use std::str::Split;

/// An interface's `link_hdl` or `join_hdl`.
type Link = fn(&str, &str, &str) -> Vec<VerilogLink>;

pub fn outline(words: &str, sizes: &[usize], links: &[Link]) -> Verilog {
    let mut reader = Reader { words: words.split(' ').peekable(), sizes: sizes.iter(), links: links.iter() };
    Verilog::Combinatorial(reader.block())
}

/// One end of a loop's range, which may be of any type of integer.
pub fn bound(bound: impl TryInto<usize>) -> usize {
    bound.try_into().ok().expect("a loop in update() counts from zero or above")
}

struct Reader<'a> {
    words: Peekable<Split<'a, char>>,
    sizes: slice::Iter<'a, usize>,
    links: slice::Iter<'a, Link>,
}

const WHOLE: &str = "#[hdl_gen] writes a whole outline";

impl<'a> Reader<'a> {
    fn word(&mut self) -> &'a str {
        self.words.next().expect(WHOLE)
    }

    fn take(&mut self, word: &str) -> bool {
        self.words.next_if_eq(&word).is_some()
    }

    fn size(&mut self) -> usize {
        *self.sizes.next().expect(WHOLE)
    }

    fn until<T>(&mut self, end: &str, item: fn(&mut Self) -> T) -> Vec<T> {
        std::iter::from_fn(|| (!self.take(end)).then(|| item(self))).collect()
    }

    fn block(&mut self) -> Vec<Statement> {
        assert!(self.take("{"), "{WHOLE}");
        self.until("}", Self::statement)
    }

    fn statement(&mut self) -> Statement {
        match self.word() {
            "=" => Statement::Assignment(self.value(), self.value()),
            "if" => {
                Statement::If(VerilogConditional { test: self.value(), then: self.block(), otherwise: self.rest() })
            }
            "match" => Statement::Match(VerilogMatch { test: self.value(), cases: self.until(";", Self::arm) }),
            "for" => Statement::Loop(VerilogLoop {
                index: self.word().into(),
                from: (self.size() as u32).into(),
                to: (self.size() as u32).into(),
                block: self.block(),
            }),
            "wiring" => Statement::Macro(self.block()),
            "link" => Statement::Link(self.links.next().expect(WHOLE)("", self.word(), self.word())),
            other => unreachable!("{other} begins no statement"),
        }
    }

    /// What follows the first branch of an `if`.
    fn rest(&mut self) -> Otherwise {
        match (self.take("else"), self.words.peek()) {
            (false, _) => Otherwise::None,
            (true, Some(&"if")) => Otherwise::Conditional(Box::new(self.statement())),
            (true, _) => Otherwise::Block(self.block()),
        }
    }

    fn arm(&mut self) -> VerilogCase {
        VerilogCase { condition: self.word().into(), block: self.block() }
    }

    fn operand(&mut self) -> Box<Value> {
        Box::new(self.value())
    }

    fn value(&mut self) -> Value {
        match self.word() {
            name if let Some(name) = name.strip_prefix('@') => Value::Signal(name.into()),
            level if let Ok(level) = level.parse::<bool>() => Value::Literal(level.into()),
            number if let Ok(number) = number.parse::<u32>() => Value::Literal(number.into()),
            wide if let Some(Ok(wide)) = wide.strip_prefix('#').map(str::parse::<u64>) => Value::Literal(wide.into()),
            "()" => Value::Paren(self.operand()),
            "!" => Value::Unary(Unary::Not, self.operand()),
            "negative" => Value::Unary(Unary::Neg, self.operand()),
            "any" => Value::Unary(Unary::Any, self.operand()),
            "all" => Value::Unary(Unary::All, self.operand()),
            "xor" => Value::Unary(Unary::Xor, self.operand()),
            "get_bit" => Value::Index(self.operand(), self.operand()),
            "replace_bit" => Value::IndexReplace(self.operand(), self.operand(), self.operand()),
            "get_bits" => {
                let width = self.size();
                Value::Slice(self.operand(), width, self.operand())
            }
            "cast" => {
                let width = self.size();
                Value::Cast(self.operand(), width)
            }
            operator => Value::Binary(self.operand(), binary(operator), self.operand()),
        }
    }
}

fn binary(operator: &str) -> Binary {
    match operator {
        "+" => Binary::Add,
        "-" => Binary::Sub,
        "*" => Binary::Mul,
        "&&" => Binary::LogicalAnd,
        "||" => Binary::LogicalOr,
        "^" => Binary::BitXor,
        "&" => Binary::BitAnd,
        "|" => Binary::BitOr,
        "<<" => Binary::Shl,
        ">>" => Binary::Shr,
        "==" => Binary::Eq,
        "!=" => Binary::Ne,
        "<" => Binary::Lt,
        "<=" => Binary::Le,
        ">" => Binary::Gt,
        ">=" => Binary::Ge,
        other => unreachable!("{other} begins no value"),
    }
}
