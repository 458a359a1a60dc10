//! Types a block's statements, and unrolls its loops and links.

use super::Builder;
use super::value::Value;
use crate::mask;
use crate::netlist::Error;
use crate::netlist::design::{Kind, SignalId, Stmt};
use crate::netlist::expr::{Expr, Term};
use rust_hdl::prelude::ast::{
    VerilogBlockOrConditional as Otherwise, VerilogConditional, VerilogExpression as Ast, VerilogLink, VerilogLoop,
    VerilogMatch, VerilogStatement,
};

impl Builder {
    pub(super) fn block(&mut self, block: &[VerilogStatement]) -> Result<Vec<Stmt>, Error> {
        let mut typed = Vec::new();
        for statement in block {
            typed.extend(self.statement(statement)?);
        }
        Ok(typed)
    }

    fn statement(&mut self, statement: &VerilogStatement) -> Result<Vec<Stmt>, Error> {
        Ok(match statement {
            VerilogStatement::Assignment(target, value) => vec![self.assignment(target, value)?],
            VerilogStatement::SliceAssignment { base, width, offset, replacement } => {
                let (id, subject) = self.target(base)?;
                let offset = self.position(offset).map_err(blame(&subject))?;
                let field = self.fitted(replacement, *width as u32).map_err(blame(&subject))?;
                vec![Stmt::Assign(
                    id,
                    Expr::new(Term::SoFar(id), self.module.signals[id].width).replace(&offset, &field),
                )]
            }
            VerilogStatement::If(conditional) => self.conditional(conditional)?,
            VerilogStatement::Match(cases) => self.case(cases)?,
            VerilogStatement::Loop(repeated) => self.unrolled(repeated)?,
            VerilogStatement::Link(links) => links.iter().map(|link| self.link(link)).collect::<Result<_, _>>()?,
            VerilogStatement::Macro(block) => self.block(block)?,
            VerilogStatement::Comment(_) => Vec::new(),
        })
    }

    /// The signal that an assignment drives, and its path.
    fn target(&mut self, target: &Ast) -> Result<(SignalId, String), Error> {
        let Ast::Signal(name) = target else {
            return Err(Error::unsupported(&self.path, "only a signal can be assigned"));
        };
        let subject = self.path_of(name.trim_end_matches("$next"));
        let id = self.binding(name).map_err(blame(&subject))?.id;
        if !self.targets.contains_key(&id) {
            return Err(Error::unsupported(subject, "it is driven from elsewhere, and cannot be assigned here"));
        }
        Ok((id, subject))
    }

    fn assignment(&mut self, target: &Ast, value: &Ast) -> Result<Stmt, Error> {
        let (id, subject) = self.target(target)?;
        Ok(Stmt::Assign(id, self.fitted(value, self.module.signals[id].width).map_err(blame(&subject))?))
    }

    fn conditional(&mut self, conditional: &VerilogConditional) -> Result<Vec<Stmt>, Error> {
        let test = self.value(&conditional.test).map_err(blame(&self.path))?.fit(1);
        let otherwise = match &conditional.otherwise {
            Otherwise::Block(block) => &block[..],
            Otherwise::Conditional(statement) => std::slice::from_ref(&**statement),
            Otherwise::None => &[],
        };
        // A branch that a loop variable rules out may name a signal that does not exist, as `cells[i - 1]` does.
        match test.value() {
            Some(0) => self.block(otherwise),
            Some(_) => self.block(&conditional.then),
            None => Ok(vec![Stmt::If(test, self.block(&conditional.then)?, self.block(otherwise)?)]),
        }
    }

    fn case(&mut self, cases: &VerilogMatch) -> Result<Vec<Stmt>, Error> {
        let mut subject = self.value(&cases.test).and_then(Value::sized).map_err(blame(&self.path))?.expr;
        if cases.cases.iter().any(|case| pattern_literal(&case.condition) > Some(mask(subject.width))) {
            subject = self.as_usize(&cases.test).map_err(blame(&self.path))?;
        }
        let mut arms: Vec<(Expr, Vec<Stmt>)> = Vec::new();
        let mut seen: Vec<u64> = Vec::new();
        let mut default = Vec::new();
        for (index, case) in cases.cases.iter().enumerate() {
            let is_last = index + 1 == cases.cases.len();
            let is_repeated = cases.cases[..index].iter().any(|earlier| earlier.condition == case.condition);
            if is_repeated || case.condition == "default" && !is_last {
                let what = "two arms of a match take one value, so the first has a guard, which rust-hdl's #[hdl_gen] \
                            drops; put an `if` inside the arm";
                return Err(Error::unsupported(&self.path, what));
            }
            // Rust has checked that the arms cover every value, so the last one covers what is left.
            if is_last {
                default = self.block(&case.block)?;
                break;
            }
            let (label, value) = self.pattern(&case.condition, subject.width)?;
            if value <= mask(subject.width) && !seen.contains(&value) {
                seen.push(value);
                arms.push((label, self.block(&case.block)?));
            }
        }
        Ok(vec![Stmt::Case(subject, arms, default)])
    }

    fn pattern(&mut self, pattern: &str, width: u32) -> Result<(Expr, u64), Error> {
        if let Some(value) = pattern_literal(pattern) {
            return Ok((Expr::constant(value, width), value));
        }
        let variant = self.binding(pattern).ok().filter(|_| pattern.contains('$'));
        match variant.map(|binding| (binding.id, self.module.signals[binding.id].kind)) {
            Some((id, Kind::Constant(value))) => Ok((self.read(id), value)),
            _ => {
                let what =
                    format!("the pattern `{}` is neither a number nor a value of one enum", pattern.replace('$', "::"));
                Err(Error::unsupported(&self.path, what))
            }
        }
    }

    fn unrolled(&mut self, repeated: &VerilogLoop) -> Result<Vec<Stmt>, Error> {
        let bound = |literal| match Value::literal(literal) {
            Ok(value) => Ok(value.expr.value().unwrap_or(0)),
            Err(what) => Err(Error::unsupported(&self.path, what)),
        };
        let mut typed = Vec::new();
        for value in bound(&repeated.from)?..bound(&repeated.to)? {
            self.loops.push((repeated.index.clone(), value));
            typed.extend(self.block(&repeated.block)?);
            self.loops.pop();
        }
        Ok(typed)
    }

    fn link(&mut self, link: &VerilogLink) -> Result<Stmt, Error> {
        let (to, from, member) = match link {
            VerilogLink::Forward(link) => (&link.other_name, &link.owner_name, &link.my_name),
            VerilogLink::Backward(link) => (&link.owner_name, &link.other_name, &link.my_name),
            VerilogLink::Bidirectional(link) => {
                return Err(Error::unsupported(self.path_of(&link.owner_name), "tristate signals are not supported"));
            }
        };
        let end = |owner: &str| Ast::Signal(format!("{owner}{}", member.replace('.', "$")));
        self.assignment(&end(to), &end(from))
    }
}

/// Places a failure at a signal or a block.
fn blame(path: &str) -> impl FnOnce(String) -> Error {
    move |what| Error::unsupported(path, what)
}

fn pattern_literal(pattern: &str) -> Option<u64> {
    if let Ok(truth) = pattern.parse::<bool>() {
        return Some(truth.into());
    }
    let text = pattern.replace('_', "");
    let digits = text.split(['u', 'i']).next()?;
    let (radix, digits) = match digits.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, digits),
    };
    u64::from_str_radix(digits, radix).ok()
}
