//! Picking the methods that may decode strings, and the calls that are worth running.
//!
//! This only saves time. It errs towards running too much, and whether a result is a hidden string
//! is decided by what the code then does.

use dex_format::descriptor::{parameters, return_type};
use dex_format::ir::{Access, BinOp, Code, Insn, InvokeKind, Pc, Reg, UnOp};
use dex_format::unit::{MethodHandleSymbol, MethodIdx, Unit};
use rustc_hash::FxHashSet;

use super::flow::instructions;
use super::index::{Index, MethodId};

/// A decoder does its work itself, or within this many calls.
const REACH: u8 = 4;
const FAR: u8 = u8::MAX;

const STRING: &str = "Ljava/lang/String;";
const TEXTS: &[&str] = &[
    STRING,
    "Ljava/lang/CharSequence;",
    "Ljava/lang/Object;",
    "Ljava/lang/StringBuilder;",
    "Ljava/lang/StringBuffer;",
    "[Ljava/lang/Object;",
    "[Ljava/lang/String;",
];
const RAW_TEXTS: &[&str] = &["[B", "[C"];

/// What a method's own instructions do.
#[derive(Clone, Copy, Default)]
pub(crate) struct Habits {
    /// It combines bytes or characters by exclusive or, or calls a cipher or the like.
    pub ciphers: bool,
    /// It computes or rearranges bytes or characters in any way.
    pub rearranges: bool,
    /// It makes a string out of bytes or characters.
    pub makes_text: bool,
    appends_characters: bool,
    pub reflects: bool,
    /// It has a call site that the application's own code links.
    pub links: bool,
    pub writes_preferences: bool,
}

impl Habits {
    pub fn add(&mut self, other: Habits) {
        self.ciphers |= other.ciphers;
        self.rearranges |= other.rearranges | other.ciphers;
        self.makes_text |= other.makes_text;
        self.appends_characters |= other.appends_characters;
        self.reflects |= other.reflects;
        self.links |= other.links;
        self.writes_preferences |= other.writes_preferences;
    }

    /// What a call of a library method says of its caller.
    pub fn of_call(unit: &dyn Unit, method: MethodIdx) -> Habits {
        let Ok(named) = unit.method(method) else {
            return Habits::default();
        };
        let class = unit.type_descriptor(named.class).unwrap_or_default();
        let first = parameters(named.signature).next().unwrap_or_default();
        let takes_characters = matches!(first, "C" | "[C" | "[B" | "[I");
        let mut habits = Habits {
            ciphers: is_cipher(class, named.name),
            rearranges: is_rearrangement(class, named.name),
            ..Habits::default()
        };
        match (class, named.name) {
            (STRING, "<init>" | "valueOf" | "copyValueOf")
            | ("Ljava/lang/Character;", "toString") => habits.makes_text = takes_characters,
            ("Ljava/lang/StringBuilder;" | "Ljava/lang/StringBuffer;", name) => {
                habits.appends_characters = takes_characters;
                habits.makes_text = takes_characters
                    || matches!(name, "appendCodePoint" | "insert" | "reverse" | "setCharAt");
            }
            ("Ljava/io/ByteArrayOutputStream;" | "Ljava/nio/CharBuffer;", "toString")
            | ("Ljava/nio/charset/Charset;" | "Ljava/net/URLDecoder;", "decode")
            | (_, "readLine" | "readUTF") => habits.makes_text = true,
            ("Ljava/lang/reflect/Method;", "invoke")
            | ("Ljava/lang/reflect/Constructor;", "newInstance") => habits.reflects = true,
            ("Landroid/content/SharedPreferences$Editor;", name) => {
                habits.writes_preferences = name.starts_with("put");
            }
            _ => {}
        }
        habits
    }

    /// What the instructions other than plain calls say.
    pub fn of_instructions(index: &Index, unit: &'static dyn Unit, code: &Code) -> Habits {
        let mut habits = Habits::default();
        let mut has_loop = false;
        let mut narrows = false;
        let mut moves_characters = false;
        for (pc, insn) in instructions(code) {
            insn.for_each_target(|target| has_loop |= target <= pc);
            match *insn {
                // Negating a `boolean`, and the complement, are written like this too.
                Insn::BinaryLit {
                    literal: -1 | 1, ..
                } => {}
                Insn::BinaryLit {
                    op: BinOp::Xor,
                    dst,
                    ..
                }
                | Insn::Binary {
                    op: BinOp::Xor,
                    dst,
                    ..
                } => {
                    habits.ciphers |= becomes_character(&code.insns[pc.next().index()..], dst);
                }
                Insn::Unary { op, .. } => {
                    narrows |= matches!(op, UnOp::IntToByte | UnOp::IntToChar);
                }
                Insn::ArrayPut { access, .. } | Insn::ArrayGet { access, .. } => {
                    moves_characters |= matches!(access, Access::Byte | Access::Char);
                }
                Insn::Invoke { method, .. } => {
                    moves_characters |= unit.method(method).is_ok_and(|it| it.name == "charAt");
                }
                Insn::InvokePolymorphic { .. } => habits.reflects = true,
                Insn::InvokeCustom { site, .. } => {
                    let handle = unit.call_site(site).map(|site| site.bootstrap);
                    if let Ok(MethodHandleSymbol::InvokeStatic(bootstrap)) =
                        handle.and_then(|handle| unit.method_handle(handle))
                    {
                        habits.links |= index.method_at(unit, bootstrap).is_some();
                    }
                }
                _ => {}
            }
        }
        habits.rearranges = narrows || (moves_characters && has_loop);
        habits
    }
}

/// Whether the next few instructions make a byte or a character of a register. A hash is not.
fn becomes_character(insns: &[Insn], register: Reg) -> bool {
    const MAX_DISTANCE: usize = 12;
    let mut holders = vec![register];
    for insn in insns.iter().take(MAX_DISTANCE) {
        let mut is_used = false;
        dex_verifier::for_each_use(insn, |used| is_used |= holders.contains(&used));
        match *insn {
            Insn::Unary {
                op: UnOp::IntToByte | UnOp::IntToChar,
                ..
            } if is_used => return true,
            Insn::ArrayPut {
                access: Access::Byte | Access::Char,
                src,
                ..
            } if holders.contains(&src) => return true,
            _ => {}
        }
        if let Some((defined, _)) = dex_verifier::defined_reg(insn) {
            holders.retain(|&holder| holder != defined);
            let is_passed_on = is_used && !matches!(insn, Insn::ArrayGet { .. });
            holders.extend(is_passed_on.then_some(defined));
        }
    }
    false
}

/// Whether a library method undoes an encoding that nobody can read.
pub(crate) fn is_cipher(class: &str, name: &str) -> bool {
    matches!(
        (class, name),
        (
            "Landroid/util/Base64;" | "Ljava/util/Base64$Decoder;",
            "decode"
        ) | ("Ljavax/crypto/Cipher;", "doFinal" | "update")
            | ("Ljava/util/zip/Inflater;", "inflate")
            | (
                "Ljava/util/zip/GZIPInputStream;"
                    | "Ljava/util/zip/InflaterInputStream;"
                    | "Ljavax/crypto/CipherInputStream;",
                "<init>"
            )
    )
}

/// Whether a library method turns text into other text, in a way that ordinary code uses too.
pub(crate) fn is_rearrangement(class: &str, name: &str) -> bool {
    matches!(
        (class, name),
        (
            "Ljava/lang/StringBuilder;" | "Ljava/lang/StringBuffer;",
            "reverse"
        ) | ("Ljava/math/BigInteger;", "toByteArray")
            | ("Ljava/net/URLDecoder;", "decode")
            | ("Ljava/util/HexFormat;", "parseHex")
    )
}

/// How much a method looks like a decoder.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Likeness {
    None,
    Possible,
    /// Enough that a call which cannot be run is worth a line.
    Likely,
}

/// The methods that may be decoders.
pub(crate) struct Decoders {
    likeness: Vec<Likeness>,
    is_near_cipher: Vec<bool>,
    /// For each method, whether it is near to a reflective call.
    reflects: Vec<bool>,
}

/// For each method, through how many calls it comes to one that has a habit. A call counts only if
/// `carries` holds of the callee.
fn distances(
    index: &Index,
    has_habit: impl Fn(MethodId) -> bool,
    carries: impl Fn(&str) -> bool,
) -> Vec<u8> {
    let mut distances = vec![FAR; index.methods.len()];
    let mut level: Vec<MethodId> = (0..distances.len()).filter(|&id| has_habit(id)).collect();
    for distance in 0..=REACH {
        let mut next_level = Vec::new();
        for method in level {
            if distances[method] == FAR {
                distances[method] = distance;
                if carries(index.methods[method].signature) {
                    next_level.extend(&index.methods[method].callers);
                }
            }
        }
        level = next_level;
    }
    distances
}

/// Whether a method may lead to more methods than any decoder needs.
fn leads_far(index: &Index, method: MethodId) -> bool {
    const MAX_METHODS: usize = 100;
    let mut seen = FxHashSet::default();
    let mut pending = vec![method];
    while let Some(method) = pending.pop() {
        if seen.insert(method) {
            pending.extend(&index.methods[method].callees);
        }
        if seen.len() > MAX_METHODS {
            return true;
        }
    }
    false
}

fn can_give_text(signature: &str) -> bool {
    let result = return_type(signature);
    let takes_holder = || parameters(signature).any(|ty| ty != STRING && TEXTS.contains(&ty));
    TEXTS.contains(&result) || (result == "V" && takes_holder())
}

fn can_give_characters(signature: &str) -> bool {
    let result = return_type(signature);
    let takes_array = || parameters(signature).any(|ty| ty.starts_with('['));
    result.starts_with('[')
        || matches!(result, "B" | "C")
        || takes_array()
        || can_give_text(signature)
}

impl Decoders {
    pub fn new(index: &Index) -> Decoders {
        let habits = |id: MethodId| index.methods[id].habits;
        // A table that an initialiser has decoded is handed out by the class's static methods.
        let mut has_table = vec![false; index.classes.len()];
        for method in index
            .methods
            .iter()
            .filter(|method| method.is_initialiser())
        {
            let helps =
                |&id: &MethodId| index.methods[id].class == method.class && habits(id).ciphers;
            has_table[method.class] = method.habits.ciphers || method.callees.iter().any(helps);
        }
        let to_cipher = distances(index, |id| habits(id).ciphers, can_give_characters);
        let to_change = distances(index, |id| habits(id).rearranges, can_give_characters);
        let makes_text = |id| habits(id).makes_text || (habits(id).reflects && habits(id).ciphers);
        let to_text = distances(index, makes_text, can_give_text);
        let to_reflection = distances(index, |id| habits(id).reflects, can_give_text);

        let mut likeness = Vec::new();
        for (id, method) in index.methods.iter().enumerate() {
            let result = return_type(method.signature);
            let has_input = !method.is_static() || !method.signature.starts_with("()");
            let takes_raw = parameters(method.signature).any(|ty| RAW_TEXTS.contains(&ty));
            // Ordinary code rearranges characters everywhere, so that counts only from close by.
            let reach = if to_cipher[id] == FAR {
                REACH / 2
            } else {
                REACH
            };
            let changes = to_change[id] <= reach;
            let gives_text = can_give_text(method.signature) && to_text[id] <= reach;
            let stores_text = result == "V" && to_text[id] <= 1 && to_change[id] <= 1;
            let gives_raw = RAW_TEXTS.contains(&result) || (takes_raw && to_change[id] <= 1);
            let wraps_raw = takes_raw && result == STRING && habits(id).makes_text;
            let reads_table = has_table[method.class] && method.is_static() && result == STRING;

            let is_possible =
                (changes && (gives_text || gives_raw)) || stores_text || wraps_raw || reads_table;
            let is_plain_loop =
                || to_change[id] == 0 && !habits(id).appends_characters && !leads_far(index, id);
            let is_likely =
                gives_text && to_text[id] <= 2 && (to_cipher[id] <= 2 || is_plain_loop());
            likeness.push(match (has_input && is_possible, is_likely) {
                (false, _) => Likeness::None,
                _ if to_cipher[id] > 2 && to_change[id] > 0 && leads_far(index, id) => {
                    Likeness::None
                }
                (true, false) => Likeness::Possible,
                (true, true) => Likeness::Likely,
            });
        }
        for _ in 0..REACH {
            for (id, method) in index.methods.iter().enumerate() {
                let is_likely = |&callee: &MethodId| likeness[callee] == Likeness::Likely;
                let is_thin = method.callees.len() <= 2 && !method.signature.starts_with("()");
                let is_wrapper = is_thin && return_type(method.signature) == STRING;
                if is_wrapper
                    && (to_cipher[id] != FAR || method.is_static())
                    && method.callees.iter().any(is_likely)
                {
                    likeness[id] = Likeness::Likely;
                }
            }
        }
        Decoders {
            likeness,
            is_near_cipher: to_cipher.iter().map(|&distance| distance <= 2).collect(),
            reflects: to_reflection
                .iter()
                .map(|&distance| distance <= 1)
                .collect(),
        }
    }

    pub fn likeness(&self, method: MethodId) -> Likeness {
        self.likeness[method]
    }

    pub fn is_near_cipher(&self, method: MethodId) -> bool {
        self.is_near_cipher[method]
    }

    /// Whether a method is the way into a large library that shows no sign of decoding.
    pub fn is_sprawling(&self, index: &Index, method: MethodId) -> bool {
        let may_decode = self.is_near_cipher[method] || self.likeness[method] != Likeness::None;
        !may_decode && leads_far(index, method)
    }

    /// The names of the methods that may be decoders, as a reflective call would spell them.
    pub fn names(&self, index: &Index) -> FxHashSet<Vec<u16>> {
        let ids = (0..index.methods.len()).filter(|&id| self.likeness[id] != Likeness::None);
        let names = ids.map(|id| index.methods[id].name.encode_utf16().collect());
        names.collect()
    }

    /// Whether a method, or one that it calls, makes reflective calls.
    pub fn reflects(&self, method: MethodId) -> bool {
        self.reflects[method]
    }

    /// The calls in a method that may be of a decoder, and that may be passed a constant.
    pub fn calls(&self, index: &Index, caller: MethodId, code: &Code) -> Vec<(Pc, MethodId)> {
        let unit = index.unit_of(caller);
        let mut inputs = Inputs::new(code);
        let mut calls = Vec::new();
        let mut last_made = "";
        for (pc, insn) in instructions(code) {
            inputs.come_to(pc);
            if let Insn::NewInstance { ty, .. } = *insn {
                last_made = unit.type_descriptor(ty).unwrap_or_default();
            }
            if let Insn::Invoke {
                kind,
                method,
                ref args,
            } = *insn
            {
                // The `toString` of an object that is made on the spot may be named as `Object`'s.
                let of_made = || {
                    let named = unit
                        .method(method)
                        .ok()
                        .filter(|it| it.name == "toString")?;
                    index.method_named(last_made, named.name, named.signature)
                };
                let receivers = usize::from(kind != InvokeKind::Static && args.len() > 1);
                let has_constant = args[receivers..].iter().any(|&arg| !inputs.feed(arg));
                if let Some(callee) = index.method_at(unit, method).or_else(of_made)
                    && self.likeness[callee] != Likeness::None
                    && has_constant
                {
                    calls.push((pc, callee));
                }
            }
            inputs.step(unit, insn);
        }
        calls
    }
}

/// Whether a method may make a string, from constants, without calling a decoder.
pub(crate) fn may_decode_inline(index: &Index, method: MethodId, code: &Code) -> bool {
    let unit = index.unit_of(method);
    let habits = index.methods[method].habits;
    let mut inputs = Inputs::new(code);
    let mut has_data = false;
    let mut has_table = false;
    let mut makes_constant_text = false;
    for (pc, insn) in instructions(code) {
        inputs.come_to(pc);
        match *insn {
            Insn::FillArrayData { .. } | Insn::FilledNewArray { .. } => has_table = true,
            Insn::ArrayPut { access, src, .. } if !inputs.feed(src) => {
                has_table |= matches!(access, Access::Byte | Access::Char);
            }
            Insn::StaticGet { field, .. } => {
                has_table |= unit
                    .field(field)
                    .is_ok_and(|it| RAW_TEXTS.contains(&it.descriptor));
                has_data = true;
            }
            Insn::ConstString { .. } | Insn::ConstWide { .. } => has_data = true,
            Insn::Invoke {
                method, ref args, ..
            } if Habits::of_call(unit, method).makes_text => {
                makes_constant_text |= !args.iter().any(|&arg| inputs.feed(arg));
            }
            _ => {}
        }
        inputs.step(unit, insn);
    }
    let makes_from_table = has_table && !habits.appends_characters;
    let works_on_data = habits.rearranges && (has_data || has_table);
    makes_constant_text && (works_on_data || makes_from_table)
}

/// The registers that plainly hold something computed from a method's own parameters, as its
/// instructions are read in order.
struct Inputs {
    is_fed: Vec<bool>,
    is_result_fed: bool,
    /// The registers that have been fed since control last joined.
    recent: Vec<Reg>,
    /// For each register, whether it holds a parameter throughout.
    is_parameter: Vec<bool>,
    is_join: Vec<bool>,
}

impl Inputs {
    fn new(code: &Code) -> Inputs {
        let count = usize::from(code.registers);
        let first = count.saturating_sub(code.ins.into());
        let mut inputs = Inputs {
            is_fed: (0..count).map(|register| register >= first).collect(),
            is_result_fed: false,
            recent: (first..count)
                .map(|register| Reg(register as u16))
                .collect(),
            is_parameter: (0..count).map(|register| register >= first).collect(),
            is_join: vec![false; code.insns.len()],
        };
        for insn in &code.insns {
            insn.for_each_target(|target| inputs.is_join[target.index()] = true);
            if let Some((register, _)) = dex_verifier::defined_reg(insn)
                && let Some(is_parameter) = inputs.is_parameter.get_mut(register.index())
            {
                *is_parameter = false;
            }
        }
        for handler in code.tries.iter().flat_map(|block| &*block.handlers) {
            inputs.is_join[handler.target.index()] = true;
        }
        inputs
    }

    fn feed(&self, register: Reg) -> bool {
        self.is_fed.get(register.index()) == Some(&true)
    }

    fn come_to(&mut self, pc: Pc) {
        if self.is_join[pc.index()] {
            for register in self.recent.drain(..) {
                self.is_fed[register.index()] = self.is_parameter[register.index()];
            }
        }
    }

    fn step(&mut self, unit: &dyn Unit, insn: &Insn) {
        let mut is_fed = matches!(insn, Insn::MoveResult { .. }) && self.is_result_fed;
        dex_verifier::for_each_use(insn, |register| is_fed |= self.feed(register));
        match *insn {
            // What a `Context` says comes from the APK, and an instance may hold a table.
            Insn::Invoke { method, .. } => {
                let class = unit
                    .method(method)
                    .and_then(|it| unit.type_descriptor(it.class));
                is_fed &= class.is_ok_and(|class| class.starts_with("Ljava/"));
            }
            Insn::InstanceGet { field, .. } => {
                is_fed &= !unit
                    .field(field)
                    .is_ok_and(|it| RAW_TEXTS.contains(&it.descriptor));
            }
            _ => {}
        }
        self.is_result_fed = is_fed;
        if let Some((register, is_wide)) = dex_verifier::defined_reg(insn) {
            for position in register.index()..=register.index() + usize::from(is_wide) {
                if let Some(slot) = self.is_fed.get_mut(position) {
                    *slot = is_fed;
                    self.recent.push(Reg(position as u16));
                }
            }
        }
    }
}

/// Whether any code of a class has a string literal for which `is_wanted` holds.
pub(crate) fn mentions(index: &Index, class: usize, is_wanted: impl Fn(&[u16]) -> bool) -> bool {
    let class = &index.classes[class];
    let mut bodies = class.methods.clone().filter_map(|id| index.code_of(id));
    bodies.any(|code| {
        code.insns.iter().any(|insn| match *insn {
            Insn::ConstString { string, .. } => {
                class.unit.string(string).is_ok_and(|text| is_wanted(&text))
            }
            _ => false,
        })
    })
}
