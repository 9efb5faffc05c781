//! The made-up world that a confined VM sees: clocks and chance that repeat, threads that never
//! run, and no way to wait or to exit.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use dex_runtime::natives::{Args, Native};
use dex_runtime::{JResult, MethodRef, Thread, Value as Bits};

use super::confinement::{Confinement, Cut};
use crate::hooks::Interceptor;

/// The clock starts in 2023, and each reading moves it on by a millisecond.
const EPOCH_MILLIS: i64 = 1_700_000_000_000;
/// How far ahead the clock is for each degree of disturbance: more than a year, and no round time.
const DISTURBANCE_MILLIS: i64 = 40_000_012_345;
/// The same in every process that repeats a call.
const PROCESS_ID: i32 = 4242;
const NANOS_PER_MILLI: i64 = 1_000_000;

type Substitute = fn(&Surroundings, &Thread, Args) -> JResult<Bits>;

struct Surroundings {
    confinement: Arc<Confinement>,
    millis: AtomicI64,
}

/// Puts the made-up world in place of the real one. Two VMs with the same `disturbance` that make
/// the same calls see the same. The user's own stubs come first.
pub(super) fn interceptor(confinement: Arc<Confinement>, disturbance: u32) -> Interceptor {
    let start = EPOCH_MILLIS + i64::from(disturbance) * DISTURBANCE_MILLIS;
    let surroundings = Arc::new(Surroundings {
        confinement,
        millis: AtomicI64::new(start),
    });
    Arc::new(move |method, stub| {
        if stub.is_some() {
            return stub;
        }
        let replacement = replacement(method)?;
        let surroundings = surroundings.clone();
        let native = move |thread: &Thread, args: Args| replacement(&surroundings, thread, args);
        Some(Native::Host(Arc::new(native)))
    })
}

fn replacement(method: MethodRef) -> Option<Substitute> {
    if !method.class().is_library() {
        return None;
    }
    let replacement: Substitute = match (method.class().descriptor, method.name) {
        ("Ljava/lang/System;", "currentTimeMillis") => |world, _, _| Ok(world.read_clock().into()),
        ("Ljava/lang/System;", "nanoTime") | ("Ldalvik/system/VMDebug;", "threadCpuTimeNanos") => {
            |world, _, _| Ok((world.read_clock() * NANOS_PER_MILLI).into())
        }
        ("Ljdk/internal/android/Device;", "hostPid") => |_, _, _| Ok(PROCESS_ID.into()),
        ("Ljdk/internal/misc/VM;", "getNanoTimeAdjustment") => Surroundings::nanos_since,
        ("Ljava/lang/Math;" | "Ljava/lang/StrictMath;", "random") => {
            |world, _, _| Ok(world.chance().f64().into())
        }
        ("Ljava/security/SecureRandom;", "nextBytes") => Surroundings::random_bytes,
        ("Ljava/lang/Runtime;", "freeMemory" | "totalMemory") => {
            |world, _, _| Ok(world.chance().i64(1 << 20..1 << 24).into())
        }
        // What a collection frees depends on the engine, which may drop a dead reference early.
        ("Ljava/lang/Runtime;", "gc") | ("Ljava/lang/Thread;", "start0") => |world, _, _| {
            world.confinement.note_unpredictable();
            Ok(Bits::VOID)
        },
        ("Ljava/lang/Thread;", "sleep0" | "park0")
        | ("Ljava/lang/Object;", "wait")
        | ("Ljdk/internal/misc/Unsafe;" | "Lsun/misc/Unsafe;", "park") => {
            |world, thread, _| world.confinement.stop(thread, Cut::Waited)
        }
        ("Ljava/lang/Runtime;", "exit" | "halt") => {
            |world, thread, args| world.confinement.stop(thread, Cut::Exited(args.int(1)))
        }
        // The call ends as the error is made, so that no handler can tell how far it got.
        ("Ljava/lang/StackOverflowError;" | "Ljava/lang/OutOfMemoryError;", "<init>") => {
            |world, thread, _| world.confinement.stop(thread, Cut::Exhausted)
        }
        _ => return None,
    };
    Some(replacement)
}

impl Surroundings {
    fn read_clock(&self) -> i64 {
        self.confinement.note_unpredictable();
        self.millis.fetch_add(1, Relaxed)
    }

    fn chance(&self) -> fastrand::Rng {
        fastrand::Rng::with_seed(self.read_clock().cast_unsigned())
    }

    /// The nanoseconds since the second that is given, as `Instant.now` asks.
    fn nanos_since(&self, _: &Thread, args: Args) -> JResult<Bits> {
        let millis = self
            .read_clock()
            .wrapping_sub(args.long(0).wrapping_mul(1000));
        Ok(millis.wrapping_mul(NANOS_PER_MILLI).into())
    }

    fn random_bytes(&self, thread: &Thread, args: Args) -> JResult<Bits> {
        let array = args.non_null(thread, 1)?;
        let mut bytes = vec![0; thread.memory.length(array) as usize];
        self.chance().fill(&mut bytes);
        crate::marshal::copy_back(thread, &bytes.into(), array);
        Ok(Bits::VOID)
    }
}
