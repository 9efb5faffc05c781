//! The ciphers and digests under Android's security providers. `Natives.java` describes each.

use std::ops::ControlFlow;

use dex_crypto::block::Algorithm;
use dex_crypto::chacha::{self, Authenticator};
use dex_crypto::digest::{Function, LARGEST_STATE};
use dex_crypto::mode::{Mode, Operation};
use dex_crypto::polynomial;
use dex_format::unit::Origin;

use super::{Args, Methods, NativeTable, pieces};
use crate::execution::throw;
use crate::heap::Elements;
use crate::{JResult, Thread, Thrown, Value};

pub(super) const NATIVES: NativeTable = &[("jdk/internal/crypto/Natives", METHODS)];

const METHODS: Methods = &[
    ("compress", compress),
    ("runMode", run_mode),
    ("ghash", |t, args| hash(t, args, polynomial::ghash)),
    ("polyval", |t, args| hash(t, args, polynomial::polyval)),
    ("chacha20", chacha20),
    ("poly1305", poly1305),
    ("fillRandom", fill_random),
    ("isCalledByDex", |t, _| Ok(is_called_by_dex(t).into())),
];

// These are in the order of the enums of the same names in Java.
const FUNCTIONS: &[Function] = &[
    Function::Md5,
    Function::Sha1,
    Function::Sha256,
    Function::Sha512,
];
const BLOCK_CIPHERS: &[Algorithm] = &[
    Algorithm::Aes,
    Algorithm::Des,
    Algorithm::TripleDes,
    Algorithm::Blowfish,
    Algorithm::Rc2,
    Algorithm::Twofish,
];
const MODES: &[Mode] = &[
    Mode::EcbEncrypt,
    Mode::EcbDecrypt,
    Mode::CbcEncrypt,
    Mode::CbcDecrypt,
    Mode::CfbEncrypt,
    Mode::CfbDecrypt,
    Mode::Ofb,
    Mode::Ctr,
    Mode::GcmCtr,
    Mode::GcmSivCtr,
];

/// RC2 uses the most of a key, and Blowfish ignores what follows the first 72 bytes.
const LONGEST_KEY: usize = 128;

/// These classes look for an algorithm on behalf of their callers.
const LOOKUP_PACKAGES: [&str; 8] = [
    "Lcom/android/org/",
    "Ljava/lang/invoke/",
    "Ljava/lang/reflect/",
    "Ljava/security/",
    "Ljavax/crypto/",
    "Ljdk/internal/crypto/",
    "Ljdk/internal/reflect/",
    "Lsun/security/jca/",
];

#[cold]
pub(super) fn unsuitable(t: &Thread, args: Args, what: &str) -> Thrown {
    let message = format!("{} was given an unsuitable {what}", args.method.name);
    throw::new(t, "java/lang/IllegalArgumentException", message)
}

/// The choice that the argument at `index` numbers.
fn chosen<T: Copy>(t: &Thread, args: Args, index: usize, choices: &[T]) -> JResult<T> {
    let choice = choices.get(args.int(index) as usize).copied();
    choice.ok_or_else(|| unsuitable(t, args, "algorithm"))
}

#[inline(always)]
fn whole_array(t: &Thread, args: Args, index: usize) -> JResult<Elements<u8>> {
    Ok(t.memory.elements(args.non_null(t, index)?))
}

/// Copies the array at `index`, which must be as long as `copy`.
#[inline(always)]
fn copy_exactly(t: &Thread, args: Args, index: usize, copy: &mut [u8]) -> JResult<()> {
    let array = whole_array(t, args, index)?;
    if array.len() != copy.len() {
        return Err(unsuitable(t, args, "length of key or state"));
    }
    // SAFETY: the slice ends with the copy.
    copy.copy_from_slice(unsafe { array.as_slice() });
    Ok(())
}

fn fixed<const N: usize>(t: &Thread, args: Args, index: usize) -> JResult<[u8; N]> {
    let mut copy = [0; N];
    copy_exactly(t, args, index, &mut copy)?;
    Ok(copy)
}

/// Stores a state in the array that it was copied from.
#[inline(always)]
fn put_back(t: &Thread, args: Args, index: usize, state: &[u8]) -> JResult<Value> {
    whole_array(t, args, index)?.copy_from(state);
    Ok(Value::VOID)
}

fn compress(t: &Thread, args: Args) -> JResult<Value> {
    let function = chosen(t, args, 0, FUNCTIONS)?;
    let state = &mut [0; LARGEST_STATE][..function.state_size()];
    copy_exactly(t, args, 1, state)?;
    pieces::read(t, args, 2, function.block_size(), |piece| {
        #[cfg(target_arch = "x86_64")]
        if function == Function::Sha256 && dex_crypto::sha256::is_best_for(piece.len()) {
            // SAFETY: the processor has just been found to have what that needs.
            return unsafe { dex_crypto::sha256::compress(state, piece) };
        }
        function.compress(state, piece);
    })?;
    put_back(t, args, 1, state)
}

fn run_mode(t: &Thread, args: Args) -> JResult<Value> {
    let algorithm = chosen(t, args, 0, BLOCK_CIPHERS)?;
    let key = whole_array(t, args, 1)?.up_to(0, LONGEST_KEY);
    let mut keys = t.cipher_keys.borrow_mut();
    // SAFETY: the slice ends with the look-up, which only computes.
    let cipher = keys.cipher(algorithm, unsafe { key.as_slice() });
    let cipher = cipher.ok_or_else(|| unsuitable(t, args, "key"))?;

    let mode = chosen(t, args, 2, MODES)?;
    let unit = args.int(3) as usize;
    let operation = Operation::new(cipher, mode, unit);
    let operation = operation.ok_or_else(|| unsuitable(t, args, "mode"))?;
    let state = &mut [0; 16][..cipher.block_size()];
    copy_exactly(t, args, 4, state)?;
    pieces::change(t, args, 5, unit, |piece| operation.run(state, piece))?;
    put_back(t, args, 4, state)
}

fn hash(t: &Thread, args: Args, add: fn(&[u8; 16], &mut [u8; 16], &[u8])) -> JResult<Value> {
    let key = fixed(t, args, 0)?;
    let mut hash = fixed(t, args, 1)?;
    pieces::read(t, args, 2, polynomial::BLOCK, |piece| {
        add(&key, &mut hash, piece);
    })?;
    put_back(t, args, 1, &hash)
}

fn chacha20(t: &Thread, args: Args) -> JResult<Value> {
    let key = fixed(t, args, 0)?;
    let nonce = fixed(t, args, 1)?;
    let mut counter = args.int(2) as u32;
    pieces::change(t, args, 3, chacha::BLOCK, |piece| {
        counter = chacha::apply(&key, &nonce, counter, piece);
    })?;
    Ok(Value(counter.into()))
}

fn poly1305(t: &Thread, args: Args) -> JResult<Value> {
    let mut authenticator = Authenticator::new(&fixed(t, args, 0)?);
    let lengths: [u8; 16] = fixed(t, args, 1)?;
    for index in [2, 5] {
        pieces::read(t, args, index, 16, |piece| authenticator.add(piece))?;
    }
    authenticator.add(&lengths);
    put_back(t, args, 1, &authenticator.tag())
}

fn fill_random(t: &Thread, args: Args) -> JResult<Value> {
    let mut outcome = Ok(());
    pieces::change(t, args, 0, 1, |piece| {
        outcome = outcome.and(dex_crypto::fill_random(piece));
    })?;
    if let Err(error) = outcome {
        let message = format!("the system gives no random bytes: {error}");
        return Err(throw::new(t, "java/lang/InternalError", message));
    }
    Ok(Value::VOID)
}

fn is_called_by_dex(t: &Thread) -> bool {
    let mut is_dex = true;
    t.walk_stack(|at| {
        let class = at.method.class();
        let is_in = |package| class.descriptor.starts_with(package);
        if class.is_library() && LOOKUP_PACKAGES.into_iter().any(is_in) {
            return ControlFlow::Continue(());
        }
        is_dex = !class.is_library() && at.method.pool().unit.origin() != Origin::ClassFile;
        ControlFlow::Break(())
    });
    is_dex
}
