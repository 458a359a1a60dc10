//! Groups of ports that are declared once, and wired with one call.

use glasstty_block::prelude::*;

/// A port, as seen from the other end of its wire.
pub trait Directed {
    /// The port of the same width that faces the other way.
    type Mate;
}

impl<T: Synth> Directed for Signal<In, T> {
    type Mate = Signal<Out, T>;
}

impl<T: Synth> Directed for Signal<Out, T> {
    type Mate = Signal<In, T>;
}

/// Declares a rust-hdl interface, `Bare` or `Prefixed` (see [`Nature`](glasstty_block::Nature)), and optionally its mate,
/// in which every port faces the other way.
///
/// ```text
/// interface! {
///     pub struct KeysOut: Prefixed {
///         pub code: Signal<Out, Bits<8>>,
///     }
///     pub struct KeysIn: Prefixed = mate;
/// }
/// ```
///
/// `KeysOut::link(&mut self.key, &mut self.child.key)` passes a block's ports on to a child, and a later assignment
/// overrides any one wire. `KeysOut::join(&mut self.a.key, &mut self.b.key)` plugs one child into its mate on another.
macro_rules! interface {
    (
        $(#[$doc:meta])*
        $vis:vis struct $name:ident: $naming:ident {
            $($(#[$member_doc:meta])* pub $member:ident: $type:ty,)*
        }
    ) => {
        #[derive(LogicBlock, Default)]
        #[interface($naming)]
        $(#[$doc])*
        $vis struct $name {
            $($(#[$member_doc])* pub $member: $type,)*
        }

        impl Logic for $name {
            fn update(&mut self) {}
        }

        impl LogicLink for $name {
            fn link(&mut self, other: &mut Self) {
                $(self.$member.link(&mut other.$member);)*
            }
            fn link_hdl(name: &str, this: &str, that: &str) -> Vec<ast::VerilogLink> {
                [$(<$type>::link_hdl(&format!("{name}.{}", stringify!($member)), this, that)),*].concat()
            }
            fn link_connect_source(&mut self) {
                $(self.$member.link_connect_source();)*
            }
            fn link_connect_dest(&mut self) {
                $(self.$member.link_connect_dest();)*
            }
        }
    };
    (
        $(#[$doc:meta])*
        $vis:vis struct $name:ident: $naming:ident { $($(#[$member_doc:meta])* pub $member:ident: $type:ty,)* }
        $(#[$mate_doc:meta])*
        $mate_vis:vis struct $mate:ident: $mate_naming:ident = mate;
    ) => {
        interface! {
            $(#[$doc])*
            $vis struct $name: $naming { $($(#[$member_doc])* pub $member: $type,)* }
        }
        interface! {
            $(#[$mate_doc])*
            $mate_vis struct $mate: $mate_naming {
                $($(#[$member_doc])* pub $member: <$type as $crate::interface::Directed>::Mate,)*
            }
        }

        impl $name {
            /// Wires each port to its mate.
            pub fn join(&mut self, other: &mut $mate) {
                $(self.$member.join(&mut other.$member);)*
            }
        }

        impl LogicJoin for $name {
            fn join_connect(&mut self) {
                $(self.$member.join_connect();)*
            }
            fn join_hdl(name: &str, this: &str, that: &str) -> Vec<ast::VerilogLink> {
                [$(<$type>::join_hdl(&format!("{name}.{}", stringify!($member)), this, that)),*].concat()
            }
        }

        impl LogicJoin for $mate {
            fn join_connect(&mut self) {
                $(self.$member.join_connect();)*
            }
        }
    };
}
pub(crate) use interface;
