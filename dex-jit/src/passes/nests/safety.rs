//! What compiled code tests before it hands a chunk of a nest to the kernel.

use super::audit::Auditor;
use super::dependence::Dependences;
use super::describe::{Address, Nest};
use super::driver::Attempt;
use super::inspect::Inspector;
use super::plan::Manner;
use crate::passes::fast_loop::Refusal;
use crate::ssa::Val;

/// Requires that no check which the kernel leaves out would fail, and that its order changes
/// nothing.
pub fn require_safe(inspector: &mut Inspector, attempt: &mut Attempt) -> Result<(), Refusal> {
    let Attempt {
        nest,
        plan,
        handover,
    } = attempt;
    // Where the kernel only looks ahead, the outermost loop makes its own checks.
    let skipped_levels = &plan.levels[usize::from(handover.is_some())..];
    let guards = skipped_levels
        .iter()
        .flat_map(|&level| &nest.levels[level].guards);
    let conditions: Vec<Val> = nest.assumptions.iter().chain(guards).copied().collect();
    for condition in conditions {
        inspector.require_always(nest, condition)?;
    }
    let made: Vec<&Address> = plan.accesses(nest).map(|access| &access.address).collect();
    let stores = nest
        .accesses(nest.across)
        .filter(|access| access.stored.is_some());
    let mut stores: Vec<&Address> = stores.map(|store| &store.address).collect();
    stores.retain(|store| {
        made.iter()
            .any(|other| other.place.alias == store.place.alias)
    });
    for &address in made.iter().chain(&stores) {
        inspector.require_reachable(address)?;
    }
    for address in nest.kept_apart.iter().flatten() {
        inspector.require_reachable(address)?;
    }
    inspector.list_rows(nest)?;

    let window = match plan.manner {
        Manner::Whole => inspector.graph.long(plan.group * plan.members),
        _ => inspector.plus(inspector.later_trips[nest.across], 1),
    };
    require_independent(inspector, nest, &stores, &made, window)?;
    if plan.jammed > 1 {
        let by_rows = Nest {
            across: 0,
            kept_apart: Vec::new(),
            ..nest.clone()
        };
        let window = inspector.graph.long(plan.jammed);
        require_independent(inspector, &by_rows, &stores, &made, window)?;
    }
    Ok(())
}

/// Requires that the lanes within a window may go in any order.
fn require_independent(
    inspector: &mut Inspector,
    nest: &Nest,
    stores: &[&Address],
    accesses: &[&Address],
    window: Val,
) -> Result<(), Refusal> {
    let mut dependences = Dependences {
        inspector,
        nest,
        window,
    };
    dependences.require_independent_lanes(stores, accesses)?;
    dependences.require_apart_within_lanes(&nest.kept_apart)?;
    if inspector.graph.is_checked {
        let mut auditor = Auditor { inspector, nest };
        auditor.claim_independent(stores, accesses, window);
        auditor.claim_apart_within_lanes(&nest.kept_apart);
    }
    Ok(())
}
