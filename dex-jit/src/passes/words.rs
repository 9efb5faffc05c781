//! Loads at once the adjacent bytes that a number is put together from, in either order.
//!
//! ```text
//! (b[i] & 0xff) | (b[i + 1] & 0xff) << 8    =>      the two bytes at b[i]
//! ```
//!
//! Each byte has been loaded before the place where the number is complete, so all are within the
//! array there. They are left alone if anything may have stored a byte since, or if they are not
//! all loaded in that block. It runs after `addresses`, which makes their indices alike.

use dex_format::ir::BinOp;
use dex_runtime::Basic;
use rustc_hash::FxHashMap;

use crate::ssa::{Alias, Blk, Flow, Graph, Math, Op, Place, Span, Ty, Val};

/// Where one byte of an integer comes from.
#[derive(Clone, Copy, PartialEq)]
enum Source {
    Zero,
    Load(Val),
    Other,
}

/// The lowest byte first. The last four of an `int` are zero.
type Sources = [Source; 8];

/// Some adjacent bytes.
struct Word {
    /// The load of the one with the least index.
    first: Val,
    size: usize,
    is_big_endian: bool,
}

pub fn run(graph: &mut Graph) {
    let mut nodes = graph.nodes.values();
    if !nodes.any(|node| loads_a_byte(node.op)) {
        return;
    }
    // Of the values that have a byte which was loaded since the last store.
    let mut known = FxHashMap::default();
    for block in Flow::new(graph).order {
        known.clear();
        for node in std::mem::take(&mut graph[block].nodes) {
            graph.place(block, node);
            let op = graph[node].op;
            if matches!(op.writes(), Some(Alias::Any | Alias::Element(Basic::Byte)))
                || op.is_safepoint()
            {
                known.clear();
            }
            let Some(sources) = sources_of(graph, &known, node) else {
                continue;
            };
            known.insert(node, sources);
            if matches!(op, Op::Binary(BinOp::Or | BinOp::Xor | BinOp::Add))
                && let Some(word) = as_word(graph, &sources)
            {
                let loaded = load(graph, block, &word, graph[node].ty);
                graph[loaded].range = graph[node].range;
                graph.replace(node, loaded);
            }
        }
    }
    graph.apply_replacements();
}

fn loads_a_byte(op: Op) -> bool {
    matches!(op, Op::Load(place) if place.is_element() && place.ty == Basic::Byte && !place.volatile)
}

fn sources_of(graph: &Graph, known: &FxHashMap<Val, Sources>, node: Val) -> Option<Sources> {
    let ty = graph[node].ty;
    let args = &graph[node].args;
    let mut sources = [Source::Other; 8];
    match graph[node].op {
        _ if !ty.is_integer() => return None,
        op if loads_a_byte(op) => sources[0] = Source::Load(node),
        Op::INT_TO_LONG => {
            sources = *known.get(&args[0])?;
            let sign = match sources[3] {
                Source::Zero => Source::Zero,
                _ => Source::Other,
            };
            sources[4..].fill(sign);
        }
        Op::Binary(BinOp::And) => {
            sources = *known.get(&args[0])?;
            for (source, mask) in sources.iter_mut().zip(graph.number(args[1])?.to_le_bytes()) {
                match mask {
                    0 => *source = Source::Zero,
                    0xFF => {}
                    _ => *source = Source::Other,
                }
            }
        }
        Op::Binary(BinOp::Shl) => {
            sources = *known.get(&args[0])?;
            let bits = graph.number(args[1])? & (ty.width() - 1);
            if bits % 8 != 0 {
                return None;
            }
            sources.rotate_right(bits as usize / 8);
            sources[..bits as usize / 8].fill(Source::Zero);
        }
        // These are alike if no byte is in both operands, since a sum then carries nothing.
        Op::Binary(BinOp::Or | BinOp::Xor | BinOp::Add) => {
            let pairs = known.get(&args[0])?.iter().zip(known.get(&args[1])?);
            for (source, pair) in sources.iter_mut().zip(pairs) {
                *source = match pair {
                    (Source::Zero, &only) | (&only, Source::Zero) => only,
                    _ => return None,
                };
            }
        }
        _ => return None,
    }
    if ty == Ty::Int {
        sources[4..].fill(Source::Zero);
    }
    Some(sources)
}

/// The array and the variable part of the index of a load, and how many bytes further on it is. An
/// index that is within an array has not wrapped.
fn locate(graph: &Graph, load: Val) -> ([Val; 2], i64) {
    let Op::Load(place) = graph[load].op else {
        unreachable!("{load} is a load")
    };
    let (index, offset) = graph.split_offset(graph[load].args[1]);
    (
        [graph[load].args[0], index],
        offset.wrapping_add(place.offset.into()),
    )
}

fn as_word(graph: &Graph, sources: &Sources) -> Option<Word> {
    let size = sources.iter().rposition(|&source| source != Source::Zero)? + 1;
    let (2 | 4 | 8, Source::Load(lowest), Source::Load(highest)) =
        (size, sources[0], sources[size - 1])
    else {
        return None;
    };
    let (base, start) = locate(graph, lowest);
    let is_big_endian = locate(graph, highest).1 < start;
    let step = if is_big_endian { -1 } else { 1 };
    for (position, &source) in (0..).zip(&sources[..size]) {
        let Source::Load(load) = source else {
            return None;
        };
        if locate(graph, load) != (base, start.wrapping_add(step * position)) {
            return None;
        }
    }
    Some(Word {
        first: if is_big_endian { highest } else { lowest },
        size,
        is_big_endian,
    })
}

/// Every processor that is compiled for is little-endian.
fn load(graph: &mut Graph, block: Blk, word: &Word, ty: Ty) -> Val {
    let Op::Load(place) = graph[word.first].op else {
        unreachable!("{} is a load", word.first)
    };
    let span = Span::Joined(word.size as u8);
    let args = graph[word.first].args.clone();
    let loaded = graph.push(block, Op::Load(Place { span, ..place }), ty, &args);
    if !word.is_big_endian {
        return loaded;
    }
    let reversed = graph.push(block, Op::Math(Math::ReverseBytes), ty, &[loaded]);
    graph.binary_const(
        block,
        BinOp::Ushr,
        reversed,
        ty.width() - 8 * word.size as i64,
    )
}
