//! The logic that stands for a vendor's cell.

use super::cell::{Cell, Model};
use super::design::{Kind, Module, Stmt};
use super::expr::{Expr, Unary};

impl Cell {
    /// Its model. Each input comes with its width.
    pub(super) fn module(self, inputs: &[(&str, u32)], outputs: &[&str]) -> Module {
        let mut module = Module::default();
        let inputs: Vec<_> = inputs.iter().map(|&(name, width)| module.add_signal(name, width, Kind::Input)).collect();
        let first = module.read(inputs[0]);
        let values = match self.model {
            Model::Pll => vec![Expr::constant(1, 1), first.clone(), first],
            Model::Buffer => vec![first],
            Model::Pair => vec![first.clone(), Expr::unary(Unary::Not, first)],
            Model::DoubleRate => {
                let held = ["first", "second"].map(|name| module.add_signal(name, 1, Kind::Register(0)));
                let takes = held.iter().zip(&inputs[1..]).map(|(&held, &bit)| Stmt::Assign(held, module.read(bit)));
                (module.processes, module.clocks) = (vec![takes.collect()], vec![inputs[0]]);
                vec![Expr::mux(first, module.read(held[0]), module.read(held[1]))]
            }
        };
        for (name, value) in outputs.iter().zip(values) {
            let output = module.add_signal(name, 1, Kind::Output);
            module.assigns.push((output, value));
        }
        Module { cell: Some(self), ..module }
    }
}
