//! Inlining the code between a program and what it reaches indirectly: reflection, handles, buffers
//! and `Unsafe`.
//!
//! Such code is many short methods, most of which fold away once their arguments are known. By the
//! usual limits it would use up the depth and the budget that its target needs. Its profile is also
//! that of all its callers together, so it has seen paths that most of them never take.

use dex_format::ir::Pc;
use dex_runtime::MethodRef;
use dex_runtime::class::Body;
use dex_runtime::execution::profile::Lesson;

use super::Builder;
use crate::ssa::{Blame, Check, Op, Ty};

/// A call that runs less often than this, for each entry to the compiled method, is left alone.
const WARM_FREQUENCY: f32 = 0.02;
/// The most instructions in a method of the library, and in one that the VM has written.
const MAX_SIZE: usize = 160;
const MAX_GENERATED_SIZE: usize = 1000;
const MAX_DEPTH: usize = 48;
/// A proxy may forward by reflection to another that does.
const MAX_RECURSIONS: usize = 2;
/// Past a graph of this many nodes, the usual limits apply.
const MAX_NODES: usize = 12_000;
/// About one instruction in this many is left of it.
const SHRINKAGE: usize = 8;
/// The chance given to a path that the core marks as rare.
const RARE: f32 = 0.001;

/// The classes of the library that are plumbing, by the start of their descriptors.
const CLASSES: [&str; 18] = [
    "Ljava/lang/invoke/Helpers;",
    "Ljava/lang/invoke/Sites;",
    "Ljava/lang/invoke/VarHandle",
    "Ljava/lang/invoke/Variables;",
    "Ljava/lang/reflect/AccessibleObject;",
    "Ljava/lang/reflect/Array;",
    "Ljava/lang/reflect/Constructor;",
    "Ljava/lang/reflect/Field;",
    "Ljava/lang/reflect/Method;",
    "Ljava/lang/reflect/Proxy;",
    "Ljava/util/concurrent/atomic/Atomic",
    "Ljdk/internal/misc/Checked;",
    "Ljdk/internal/misc/ScopedMemoryAccess;",
    "Ljdk/internal/misc/Unsafe;",
    "Ljdk/internal/reflect/Boxes;",
    "Ljdk/internal/reflect/Raw;",
    "Ljdk/internal/reflect/Slot;",
    "Lsun/misc/Unsafe;",
];

/// The classes that evaluate a handle until it has code, and that write the code.
const PROVISIONAL: [&str; 6] = [
    "Ljava/lang/invoke/Direct;",
    "Ljava/lang/invoke/Evaluator;",
    "Ljava/lang/invoke/Lists;",
    "Ljava/lang/invoke/Steps;",
    "Ljava/lang/invoke/Tracer;",
    "Ljdk/internal/reflect/MethodWriter;",
];

/// Whether a method serves only until a member or a handle has code of its own. Such methods call
/// each other in circles, so inlining them would make large graphs for little gain.
pub(super) fn is_provisional(method: MethodRef) -> bool {
    let class = method.class();
    let is_listed = match (class.descriptor, method.name) {
        ("Ljava/lang/invoke/MethodHandle;", name) => name == "run",
        ("Ljdk/internal/reflect/Slot;", name) => matches!(name, "call" | "invoke" | "construct"),
        (descriptor, _) => PROVISIONAL.contains(&descriptor),
    };
    is_listed && class.is_library()
}

pub(super) fn is_plumbing(method: MethodRef) -> bool {
    let class = method.class();
    if !class.is_library() {
        return class.is_generated_plumbing();
    }
    let descriptor = class.descriptor;
    match (descriptor, method.name) {
        ("Ljava/lang/Class;", name) => matches!(name, "cast" | "newInstance"),
        ("Ljava/lang/invoke/MethodHandle;", name) => name == "asType",
        _ if descriptor.starts_with("Ljava/nio/") => descriptor.contains("Buffer"),
        _ => {
            class.is_generated_plumbing()
                || CLASSES.iter().any(|start| descriptor.starts_with(start))
        }
    }
}

/// What inlining a method takes from the budget.
pub(super) fn charged_size(method: MethodRef, body: &Body) -> usize {
    let size = body.code.insns.len();
    if is_plumbing(method) {
        size.div_ceil(SHRINKAGE)
    } else {
        size
    }
}

impl Builder<'_, '_> {
    /// Whether the current call is one of plumbing that is inlined whatever the budget.
    pub(super) fn sees_through(&self, method: MethodRef, body: &Body) -> bool {
        let graph = &self.shared.graph;
        let is_warm = self.shared.request.speculation.uses_profiles()
            && graph[self.block].frequency >= WARM_FREQUENCY;
        // The rest of the core uses the same helpers, where nothing folds.
        let is_helper = method.class().descriptor == "Ljdk/internal/reflect/Boxes;";
        if !is_warm || !is_plumbing(method) || (is_helper && !is_plumbing(self.method)) {
            return false;
        }
        let max_size = if method.class().is_generated_plumbing() {
            MAX_GENERATED_SIZE
        } else {
            MAX_SIZE
        };
        let recursions = self.stack().filter(|&caller| caller == method).count();
        body.code.insns.len() <= max_size
            && graph.nodes.len() < MAX_NODES
            && recursions <= MAX_RECURSIONS
            && self.stack().count() < MAX_DEPTH
    }

    /// `Raw.rarely`: leaves what follows to the interpreter, unless that has already been needed by
    /// the instruction on whose behalf the plumbing runs.
    pub(super) fn take_rare_path(&mut self) {
        let (method, pc) = self.user_position();
        let lesson = Lesson::TookRarePath;
        let body = method.verified_body().expect("it is being compiled");
        if self.prunes() && !body.profile().site(pc).knows(lesson) {
            let state = self.take_checkpoint();
            let never = self.graph().truth(false);
            let guard = Op::Guard {
                check: Check::Branch,
                blame: Some(Blame { method, pc, lesson }),
            };
            self.push_with(guard, Ty::Void, &[never], state);
            return self.close();
        }
        let from = self.block;
        let graph = self.graph();
        let rare = graph.new_block(graph[from].frequency * RARE);
        graph.jump(from, rare, &[]);
        self.resume(rare);
    }

    /// The innermost instruction that is not in plumbing, or else the outermost.
    fn user_position(&self) -> (MethodRef, Pc) {
        let callers = self.callers.iter().flat_map(|state| state.frames.iter());
        let positions = callers.map(|frame| (frame.method, frame.pc));
        let mut user = None;
        for (method, pc) in positions.chain([(self.method, self.pc)]) {
            if user.is_none() || !is_plumbing(method) {
                user = Some((method, pc));
            }
        }
        user.expect("there is a current instruction")
    }
}
