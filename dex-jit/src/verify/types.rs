//! The types of each operation's arguments and result.

use dex_format::ir::{BinOp, CmpOp, UnOp};
use dex_runtime::Basic;
use smallvec::SmallVec;

use super::{Flaw, require};
use crate::ssa::Ty::{Bool, Double, Float, Int, Long, Ref, Vector, Void};
use crate::ssa::{Alias, Graph, Lanes, Math, Op, Place, Range, Span, Ty, Val};

pub fn check(graph: &Graph, node: Val) -> Result<(), Flaw> {
    let node = &graph[node];
    let is_real = |&arg: &Val| graph[arg].op != Op::Virtual;
    require(
        node.args.iter().all(is_real),
        "takes an object that was taken apart",
    )?;
    if node.ty.is_integer() {
        require(
            node.range.within(Range::of(node.ty)),
            "has a range that its type cannot hold",
        )?;
    }
    let args: SmallVec<[Ty; 4]> = node.args.iter().map(|&arg| graph[arg].ty).collect();
    if fits(node.op, &args, node.ty, graph.vector_bytes) {
        Ok(())
    } else {
        Err(format!("cannot make {:?} from {args:?}", node.ty))
    }
}

fn fits(op: Op, args: &[Ty], ty: Ty, vector_bytes: i64) -> bool {
    let is = |wanted: &[Ty], result: Ty| args == wanted && ty == result;
    match op {
        Op::Param | Op::Const(_) | Op::Virtual => false,
        Op::Argument(_) | Op::Register(_) => args.is_empty(),
        Op::Hold => args == [ty],
        Op::View(_) => is(&[Ref], Ref),
        Op::Binary(BinOp::Shl | BinOp::Shr | BinOp::Ushr) => args == [ty, Int],
        Op::Binary(op) if ty == Bool => {
            matches!(op, BinOp::And | BinOp::Or) && args == [Bool, Bool]
        }
        Op::Binary(_) => args == [ty, ty] && ty != Ref,
        Op::Unary(UnOp::Convert(from, to)) => is(&[from.into()], to.into()),
        Op::Unary(UnOp::Neg(_) | UnOp::Not(_)) => args == [ty],
        Op::Unary(_) => is(&[Int], Int),
        Op::Math(op) => math_fits(op, args, ty),
        Op::Compare(CmpOp::Long) => is(&[Long, Long], Int),
        Op::Compare(CmpOp::FloatL | CmpOp::FloatG) => is(&[Float, Float], Int),
        Op::Compare(CmpOp::DoubleL | CmpOp::DoubleG) => is(&[Double, Double], Int),
        Op::Test(_) | Op::FloatTest(_) => match *args {
            [Vector(a), Vector(b)] => {
                a == b && matches!(ty, Vector(mask) if mask.shift() == a.shift())
            }
            [a, b] => a == b && a.is_float() == matches!(op, Op::FloatTest(_)) && ty == Bool,
            _ => false,
        },
        Op::Not => is(&[Bool], Bool),
        Op::Select => match (args, ty) {
            (&[Vector(mask), a, b], Vector(lane)) => {
                mask.shift() == lane.shift() && [a, b] == [ty, ty]
            }
            _ => args == [Bool, ty, ty],
        },
        Op::Lanes(op) => lanes_fit(op, args, ty, vector_bytes),
        Op::ClassOf => is(&[Ref], Long),
        Op::Length => is(&[Ref], Int),
        Op::IsSubtype(_) | Op::IsArray(_) => is(&[Long], Bool),
        Op::CanStore | Op::Extends => is(&[Long, Long], Bool),
        Op::FieldAt => is(&[Long, Long], Int),
        Op::IsObject => is(&[Ref], Bool),
        Op::Address => is(&[Ref, Long], Long),
        Op::Prefetch(_) => is(&[Ref, Long], Void) && vector_bytes > 16,
        Op::Row => is(&[Long, Long], Ref),
        Op::ReadSlot(_) => matches!(args, [] | [Long]) && !matches!(ty, Void | Bool),
        Op::WriteSlot(_) => matches!(args, [_] | [Long, _]) && ty == Void,
        Op::Store(place) if place.span == Span::Masked => match *args {
            [base, index, Vector(mask), value] => {
                let is_as_wide = mask.shift() == place.ty.shift();
                is_as_wide && locates(place, &[base, index]) && holds(place, value) && ty == Void
            }
            _ => false,
        },
        Op::Load(
            place @ Place {
                span: Span::Joined(bytes),
                ..
            },
        ) => {
            let fits = ty.is_integer() && 8 * i64::from(bytes) <= ty.width();
            locates(place, args) && place.ty == Basic::Byte && fits
        }
        Op::Load(place) => locates(place, args) && holds(place, ty),
        Op::Store(place) => match args {
            [address @ .., value] => locates(place, address) && holds(place, *value) && ty == Void,
            [] => false,
        },
        Op::Exchange(place) => args == [Ref, Long, ty, ty] && holds(place, ty),
        Op::Swap(place) | Op::FetchAdd(place) => args == [Ref, Long, ty] && holds(place, ty),
        Op::Box(boxing) => is(&[Ty::of(boxing.field.ty)], Ref),
        Op::Call(target) => {
            let method = target.method();
            let parameters = method.parameters().iter().map(|&basic| Ty::of(basic));
            parameters.eq(args.iter().copied()) && ty == Ty::of(method.result)
        }
        Op::Routine(_) | Op::Raise(_) => !args.contains(&Void) && !args.contains(&Bool),
        Op::Guard { .. } | Op::Assert(_) => is(&[Bool], Void),
        Op::Fill(_) | Op::KeepAlive | Op::MonitorEnter | Op::MonitorExit => is(&[Ref], Void),
        Op::KeepLock | Op::ResumeLock | Op::Rethrow | Op::SetException => is(&[Ref], Void),
        Op::Fence { .. } | Op::Publish | Op::Poll | Op::StackCheck | Op::Initialise(_) => {
            is(&[], Void)
        }
        Op::Proved(_) | Op::Anchor { .. } | Op::Bounded | Op::ReleaseKept => is(&[], Void),
        Op::Object(_) | Op::New(_) | Op::Intern(_) => is(&[], Ref),
        Op::TakeException | Op::CurrentThread | Op::Unbuilt => is(&[], Ref),
        Op::NewArray(_) => is(&[Int], Ref),
        Op::NewArrayOf => is(&[Long, Int], Ref),
        Op::Clone => is(&[Ref], Ref),
        Op::Lookup(_) => args == [Int] && !matches!(ty, Void | Bool | Vector(_)),
        Op::Mirror => is(&[Long], Ref),
        Op::Threw => args.len() == 1 && ty == Bool,
    }
}

fn math_fits(op: Math, args: &[Ty], ty: Ty) -> bool {
    match op {
        Math::Bits => matches!(
            (args, ty),
            ([Int], Float)
                | ([Float], Int)
                | ([Long], Double)
                | ([Double], Long)
                | ([Vector(_)], Vector(_))
        ),
        Math::LeadingZeros | Math::TrailingZeros | Math::BitCount => {
            matches!(args, [Int | Long]) && ty == Int
        }
        Math::RotateLeft => args == [ty, Int],
        Math::Min | Math::Max | Math::MultiplyHigh | Math::UnsignedMultiplyHigh => args == [ty, ty],
        Math::Fma => args == [ty, ty, ty],
        Math::Abs | Math::Sqrt | Math::Floor | Math::Ceil | Math::Rint | Math::ReverseBytes => {
            args == [ty]
        }
    }
}

fn lanes_fit(op: Lanes, args: &[Ty], ty: Ty, bytes: i64) -> bool {
    match (op, args, ty) {
        (Lanes::Splat, [Int | Long | Float | Double], Vector(_)) => true,
        (Lanes::Widen { .. }, [Vector(from)], Vector(to)) => from.shift() + 1 == to.shift(),
        (Lanes::Truncate, [Vector(a), Vector(b)], Vector(to)) => {
            a == b && a.shift() == to.shift() + 1
        }
        (Lanes::Convert, [Vector(_)], Vector(_)) => true,
        (Lanes::HighHalf, ..) => args == [ty],
        (Lanes::LowHalves | Lanes::Shuffle(_), ..) => args == [ty, ty],
        (Lanes::Numbers, [], Vector(Basic::Int)) => true,
        (Lanes::WideProduct, _, Vector(Basic::Long)) => args == [ty, ty],
        (Lanes::Any, [Vector(_)], Bool) => true,
        (Lanes::Extract(index), [Vector(lane)], _) => {
            ty == Ty::of(*lane) && i64::from(index) < bytes >> lane.shift()
        }
        (Lanes::Insert(index), _, Vector(lane)) => {
            args == [ty, Ty::of(lane)] && i64::from(index) < bytes >> lane.shift()
        }
        _ => false,
    }
}

/// Whether these arguments say where a place is.
fn locates(place: Place, address: &[Ty]) -> bool {
    match place.alias {
        Alias::Field(_) => address == [Ref],
        Alias::Element(_) => matches!(address, [Ref | Long, Int | Long]),
        Alias::Any => matches!(address, [Ref | Long, Long]),
    }
}

fn holds(place: Place, value: Ty) -> bool {
    match value {
        Vector(lane) => place.is_element() && lane.shift() == place.ty.shift(),
        _ => value == Ty::of(place.ty) && place.span == Span::Whole,
    }
}
