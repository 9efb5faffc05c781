//! `StringConcatFactory`: the calls on a `StringBuilder` that the translator writes in place of the
//! site.

use dex_format::descriptor::parameters;
use dex_format::unit::{Constant, MethodIdx, StringIdx, TypeIdx};

use super::bodies::{BUILDER, append_method};
use super::{MAX_WORK, Replacement, SiteBuilder, bad_arguments};
use crate::Result;
use crate::descriptors::STRING;

/// In a recipe, these stand for the next argument of the site and for the next constant of the
/// bootstrap.
const ARGUMENT: u16 = 1;
const CONSTANT: u16 = 2;

#[derive(Clone, Copy)]
pub enum Piece {
    Text(StringIdx),
    /// The position of one of the site's arguments.
    Argument(usize),
}

pub struct Concat {
    pub builder: TypeIdx,
    pub constructor: MethodIdx,
    /// Each piece, with the method that appends it.
    pub pieces: Vec<(Piece, MethodIdx)>,
    pub finish: MethodIdx,
}

fn constant_text(site: &SiteBuilder, index: usize) -> Result<Vec<u16>> {
    match site.argument(index)? {
        Constant::String(string) => site.pool.string(string),
        Constant::Int(value) => Ok(value.to_string().encode_utf16().collect()),
        Constant::Long(value) => Ok(value.to_string().encode_utf16().collect()),
        _ => Err(bad_arguments()),
    }
}

pub fn desugar(site: &mut SiteBuilder) -> Result<Replacement> {
    let mut arguments = parameters(site.signature).enumerate();
    let recipe = if site.arguments.is_empty() {
        vec![ARGUMENT; arguments.clone().count()]
    } else {
        constant_text(site, 0)?
    };
    let mut pieces = Vec::new();
    let mut next_constant = 1;
    for run in recipe.split_inclusive(|&unit| unit == ARGUMENT) {
        let mut text = Vec::new();
        // A constant is left out only past the limit, and then the whole file is refused.
        for &unit in run.strip_suffix(&[ARGUMENT]).unwrap_or(run) {
            if unit != CONSTANT {
                text.push(unit);
            } else if text.len() + site.pool.added_size() <= MAX_WORK {
                text.extend(constant_text(site, next_constant)?);
                next_constant += 1;
            }
        }
        if !text.is_empty() {
            let string = site.pool.add_string(text);
            pieces.push((Piece::Text(string), append_method(site.pool, STRING)));
        }
        if run.ends_with(&[ARGUMENT]) {
            let (index, descriptor) = arguments.next().ok_or_else(bad_arguments)?;
            pieces.push((Piece::Argument(index), append_method(site.pool, descriptor)));
        }
    }
    if arguments.next().is_some() {
        return Err(bad_arguments());
    }
    let pool = &mut *site.pool;
    Ok(Replacement::Concat(Concat {
        builder: pool.add_type(BUILDER),
        constructor: pool.add_method(BUILDER, "<init>", "()V"),
        pieces,
        finish: pool.add_method(BUILDER, "toString", "()Ljava/lang/String;"),
    }))
}
