//! `#[derive(LogicState)]`. It stands in for rust-hdl's, which gives no way from a number back to a value.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Error, Fields, Result};

pub fn derive(input: &DeriveInput) -> Result<TokenStream> {
    let state = &input.ident;
    let variants = match &input.data {
        Data::Enum(data) if !data.variants.is_empty() => &data.variants,
        _ => return Err(Error::new_spanned(state, "a LogicState is an enum with at least one value")),
    };
    if let Some(odd) = variants.iter().find(|each| each.discriminant.is_some() || !matches!(each.fields, Fields::Unit))
    {
        return Err(Error::new_spanned(odd, "a value of a LogicState is a bare name, numbered by its place"));
    }
    let values: Vec<_> = variants.iter().map(|variant| &variant.ident).collect();
    let (name, names) = (state.to_string(), values.iter().map(ToString::to_string));
    let (first, count) = (values[0], values.len());
    Ok(quote! {
        const _: () = {
            use __glasstty::plain::{Bits, Synth, TypeDescriptor, VCDValue, VerilogLiteral, clog2};
            static NAMES: [&str; #count] = [#(#names),*];

            #[automatically_derived]
            impl Synth for #state {
                const BITS: usize = clog2(#count);
                fn descriptor() -> TypeDescriptor {
                    __glasstty::enumeration(#name, &NAMES)
                }
                fn vcd(self) -> VCDValue {
                    VCDValue::String(NAMES[self as usize].into())
                }
                fn verilog(self) -> VerilogLiteral {
                    (self as u64).into()
                }
            }

            #[automatically_derived]
            impl __glasstty::Word for #state {
                fn from_word(word: u64) -> Self {
                    [#(Self::#values),*][(word % #count as u64) as usize]
                }
                fn word(self) -> u64 {
                    self as u64
                }
            }

            #[automatically_derived]
            impl From<#state> for Bits<{ clog2(#count) }> {
                fn from(state: #state) -> Self {
                    (state as u64).into()
                }
            }

            #[automatically_derived]
            impl Default for #state {
                fn default() -> Self {
                    Self::#first
                }
            }
        };
    })
}
