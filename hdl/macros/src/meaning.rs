//! The Rust that rust-hdl's `#[hdl_gen]` takes without a word, and turns into other logic. Each form is either put
//! another way or refused.

use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{Arm, Attribute, Block, Error, Expr, ExprCall, ExprField, ExprForLoop, Ident, ItemFn, Member, Pat, Stmt};
use syn::{RangeLimits, parse_quote};

const CASTS: [&str; 5] = ["bits", "bit_cast", "signed_cast", "unsigned_cast", "signed_bit_cast"];

/// Refuses each form that cannot keep its meaning.
pub fn check(update: &ItemFn) -> syn::Result<()> {
    let mut checker = Checker::default();
    checker.visit_block(&update.block);
    checker.faults.map_or(Ok(()), Err)
}

#[derive(Default)]
struct Checker<'a> {
    faults: Option<Error>,
    loop_variables: Vec<&'a Ident>,
}

impl Checker<'_> {
    fn refuse(&mut self, at: impl ToTokens, why: &str) {
        let fault = Error::new_spanned(at, why);
        match &mut self.faults {
            Some(faults) => faults.combine(fault),
            None => self.faults = Some(fault),
        }
    }
}

impl<'a> Visit<'a> for Checker<'a> {
    fn visit_arm(&mut self, arm: &'a Arm) {
        if let Some((_, guard)) = &arm.guard {
            self.refuse(guard, "a match guard does not become logic; put an `if` inside the arm");
        }
        if let Pat::Ident(name) = &arm.pat {
            self.refuse(name, "a name as a pattern does not become logic; write `_`, a number or `Type::Value`");
        }
        visit::visit_arm(self, arm);
    }

    fn visit_attribute(&mut self, attribute: &'a Attribute) {
        if attribute.path.is_ident("cfg") || attribute.path.is_ident("cfg_attr") {
            self.refuse(attribute, "the logic would have this whatever the `cfg` says; test a Constant field instead");
        }
    }

    /// rust-hdl takes any function whose name begins as a cast's does for that cast.
    fn visit_expr_call(&mut self, call: &'a ExprCall) {
        let names: Vec<String> = match &*call.func {
            Expr::Path(function) => function.path.segments.iter().map(|part| part.ident.to_string()).collect(),
            _ => Vec::new(),
        };
        let is_known = match &names[..] {
            [only] => CASTS.contains(&&only[..]),
            [.., kind, last] => last == "link" || last == "join" || kind == "Bits" && last == "from",
            [] => false,
        };
        if !is_known {
            let why = format!("this call does not become logic; those that do are {}, link and join", CASTS.join(", "));
            self.refuse(&call.func, &why);
        }
        call.args.iter().for_each(|argument| self.visit_expr(argument));
    }

    fn visit_expr_field(&mut self, field: &'a ExprField) {
        if let (Expr::Path(_), Member::Named(name)) = (&*field.base, &field.member)
            && self.loop_variables.contains(&name)
        {
            self.refuse(field, "the logic would read the loop's variable of this name; rename one of the two");
        }
        visit::visit_expr_field(self, field);
    }

    /// The bounds are plain Rust, worked out when the block is elaborated.
    fn visit_expr_for_loop(&mut self, repeated: &'a ExprForLoop) {
        let outer = self.loop_variables.len();
        repeated.attrs.iter().for_each(|attribute| self.visit_attribute(attribute));
        if let Pat::Ident(variable) = &repeated.pat {
            self.loop_variables.push(&variable.ident);
        }
        self.visit_block(&repeated.body);
        self.loop_variables.truncate(outer);
    }

    /// So are widths.
    fn visit_generic_argument(&mut self, _: &'a syn::GenericArgument) {}
    fn visit_generic_method_argument(&mut self, _: &'a syn::GenericMethodArgument) {}
}

/// Writes each loop over `a..=b` as one over `a..(b + 1)`, since rust-hdl overlooks the `=`.
pub fn open_ranges(block: &mut Block) {
    for statement in &mut block.stmts {
        if let Stmt::Expr(expr) | Stmt::Semi(expr, _) = statement {
            open_ranges_in(expr);
        }
    }
}

fn open_ranges_in(expr: &mut Expr) {
    match expr {
        Expr::ForLoop(repeated) => {
            if let Expr::Range(syn::ExprRange { limits: limits @ RangeLimits::Closed(_), to: Some(last), .. }) =
                &mut *repeated.expr
            {
                (*limits, *last) = (parse_quote!(..), parse_quote!(((#last) + 1)));
            }
            open_ranges(&mut repeated.body);
        }
        Expr::If(conditional) => {
            open_ranges(&mut conditional.then_branch);
            conditional.else_branch.iter_mut().for_each(|(_, otherwise)| open_ranges_in(otherwise));
        }
        Expr::Match(cases) => cases.arms.iter_mut().for_each(|arm| open_ranges_in(&mut arm.body)),
        Expr::Block(inner) => open_ranges(&mut inner.block),
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    fn fault(body: &str) -> Option<String> {
        let update = syn::parse_str(&format!("fn update(&mut self) {{ {body} }}")).unwrap();
        super::check(&update).err().map(|error| error.to_string())
    }

    #[test]
    fn what_rust_hdl_would_change_stops_the_compile_at_any_depth() {
        for (body, why) in [
            ("match self.a.val() { true if self.go.val() => {} _ => {} }", "guard"),
            ("match self.a.val().index() { 0 => {} count => self.y.next = count.to_bits() }", "pattern"),
            ("#[cfg(test)] if self.a.val() { self.y.next = true; }", "cfg"),
            ("#[cfg(test)] for j in 0..2 { self.y.next = true; }", "cfg"),
            ("self.y.next = bits_reversed(self.a.val());", "call"),
            ("self.y.next = bits::<4>(twice(3));", "call"),
            ("for i in 0..4 { self.y[i].next = self.i.val(); }", "rename"),
        ] {
            let nested = format!("for k in 0..2 {{ if k == 0 {{}} else {{ match k {{ _ => {{ {body} }} }} }} }}");
            for body in [body, &nested] {
                assert!(fault(body).is_some_and(|fault| fault.contains(why)), "{body}: {:?}", fault(body));
            }
        }
    }

    #[test]
    fn plain_rust_may_stand_in_a_bound_or_a_width() {
        let body = "for i in 0..clog2(N) { self.y.next = bits::<{ clog2(N) }>(1).get_bits::<{ clog2(M) }>(i); } \
                    self.z.next = self.i.val();";
        assert_eq!(fault(body), None);
    }
}
