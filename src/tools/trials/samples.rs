//! Made-up numbers, strings and arrays of primitives.

use dex_runtime::Basic;
use fastrand::Rng;

use super::hints::Hints;
use crate::Value;

/// The ends of each range, and the shift counts that wrap. Nothing here is a size that an
/// allocation would be slow to meet: each is small, or is refused at once.
const HOSTILE_INTS: &[i32] = &[
    0,
    -1,
    -2,
    31,
    32,
    33,
    63,
    64,
    127,
    128,
    -128,
    -129,
    255,
    256,
    32767,
    -32768,
    65535,
    65536,
    1 << 30,
    -(1 << 30),
    i32::MAX,
    i32::MAX - 1,
    i32::MIN,
    i32::MIN + 1,
];
const HOSTILE_LONGS: &[i64] = &[
    i64::MAX,
    i64::MAX - 1,
    i64::MIN,
    i64::MIN + 1,
    1 << 31,
    1 << 32,
    (1 << 32) - 1,
    -(1 << 32),
    (1 << 53) + 1,
];
const HOSTILE_DOUBLES: &[f64] = &[
    f64::NAN,
    f64::INFINITY,
    f64::NEG_INFINITY,
    0.0,
    -0.0,
    -1.0,
    0.5,
    -2.5,
    5e-324,
    1e-45,
    f64::MAX,
    f64::MIN,
    f32::MAX as f64,
    2_147_483_648.0,
    -2_147_483_649.0,
    9.3e18,
];
const HOSTILE_CHARS: &[u16] = &[
    0, 0x0a, 0x22, 0x5c, 0x7f, 0x80, 0xff, 0x130, 0xd800, 0xdc00, 0xffff,
];
const ORDINARY_STRINGS: &[&str] = &[
    "a",
    "name",
    "value",
    "Hello, World",
    "alpha beta gamma",
    "42",
    "7",
    "3.25",
    "true",
    "UTF-8",
    "a,b,c",
    "key=value",
    "dir/file.txt",
    "com.example.Item",
    "cafe01",
    "2024-02-29",
    "[1, 2]",
    r#"{"a": 1}"#,
];
const HOSTILE_STRINGS: &[&str] = &[
    "",
    " ",
    "\0",
    "\r\n\t",
    "-",
    "-0",
    "-2147483649",
    "1e400",
    "%s%n%",
    "\\",
    "\"",
    "[(*",
    "../..",
    "<a&b>",
    "İßǅ",
    "é\u{301}日本😀",
];

/// Ordinary values let a method do its usual work, so that its profile is like a real one. Hostile
/// ones then do what that profile has not seen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mood {
    Ordinary,
    Hostile,
}

/// The source of plain values for one input.
pub(super) struct Sampler<'a> {
    pub rng: Rng,
    hints: &'a Hints,
    /// Most arrays of one input have this length and some numbers equal it, as methods tend to
    /// need.
    length: usize,
}

impl<'a> Sampler<'a> {
    pub fn new(seed: u64, hints: &'a Hints) -> Sampler<'a> {
        let mut rng = Rng::with_seed(seed);
        let length = match rng.u8(..8) {
            // These are long enough for unrolled and vectorised loops, and leave a remainder.
            0 | 1 => rng.usize(65..150),
            2 | 3 => 16,
            _ => rng.usize(4..34),
        };
        Sampler { rng, hints, length }
    }

    /// True one time in `odds`.
    pub fn one_in(&mut self, odds: u32) -> bool {
        self.rng.u32(..odds) == 0
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        self.rng.choice(items).cloned()
    }

    /// An entry of one of the tables here, none of which is empty.
    fn entry_of<T: Copy>(&mut self, table: &[T]) -> T {
        table[self.rng.usize(..table.len())]
    }

    /// The mood of one part of a value. Were every part hostile, the first check would refuse it.
    pub fn mood_of_part(&mut self, mood: Mood) -> Mood {
        if self.rng.bool() {
            mood
        } else {
            Mood::Ordinary
        }
    }

    pub fn primitive(&mut self, ty: Basic, mood: Mood) -> Value {
        match ty {
            Basic::Boolean => Value::Bool(self.rng.bool()),
            Basic::Byte => Value::Byte(self.int(mood) as i8),
            Basic::Char => Value::Char(self.character(mood)),
            Basic::Short => Value::Short(self.int(mood) as i16),
            Basic::Int => Value::Int(self.int(mood)),
            Basic::Long => Value::Long(self.long(mood)),
            Basic::Float => Value::Float(self.double(mood) as f32),
            Basic::Double => Value::Double(self.double(mood)),
            Basic::Void | Basic::Object => Value::Null,
        }
    }

    fn int(&mut self, mood: Mood) -> i32 {
        let literal = self.pick(&self.hints.numbers).map(|number| number as i32);
        let length = self.length as i32;
        match (mood, self.rng.u8(..8), literal) {
            (Mood::Ordinary, 0, Some(literal @ -1000..=1000)) => literal,
            (Mood::Ordinary, 1, _) => length,
            (Mood::Ordinary, 2, _) => self.rng.i32(0..100),
            (Mood::Ordinary, 3, _) => self.rng.i32(0..length),
            (Mood::Ordinary, ..) => self.rng.i32(0..4),
            (Mood::Hostile, 0 | 1, Some(literal)) => literal.wrapping_add(self.rng.i32(-1..=1)),
            (Mood::Hostile, 2, _) => length + self.rng.i32(-1..=1),
            (Mood::Hostile, 3, _) => self.rng.i32(..),
            (Mood::Hostile, ..) => self.entry_of(HOSTILE_INTS),
        }
    }

    fn long(&mut self, mood: Mood) -> i64 {
        let literal = self.pick(&self.hints.numbers);
        match (mood, self.rng.u8(..6), literal) {
            (Mood::Hostile, 0, Some(literal)) => literal,
            (Mood::Hostile, 1, _) => self.rng.i64(..),
            (Mood::Hostile, 2 | 3, _) => self.entry_of(HOSTILE_LONGS),
            _ => self.int(mood).into(),
        }
    }

    fn double(&mut self, mood: Mood) -> f64 {
        match (mood, self.rng.u8(..4)) {
            (_, 0) => self.int(mood).into(),
            (Mood::Ordinary, 1) => self.rng.f64(),
            (Mood::Ordinary, _) => self.rng.f64() * 24.0 - 4.0,
            (Mood::Hostile, _) => self.entry_of(HOSTILE_DOUBLES),
        }
    }

    fn character(&mut self, mood: Mood) -> u16 {
        let literal = self.pick(&self.hints.numbers);
        match (mood, self.rng.u8(..3), literal) {
            (_, 0, Some(literal @ 1..0x80)) => literal as u16,
            (Mood::Ordinary, ..) => self.rng.alphanumeric() as u16,
            (Mood::Hostile, ..) => self.entry_of(HOSTILE_CHARS),
        }
    }

    pub fn string(&mut self, mood: Mood) -> Value {
        let literal = self.rng.choice(&self.hints.strings);
        match (mood, self.rng.u8(..5), literal) {
            (_, 0, Some(literal)) => Value::from_units(literal),
            (_, 1, _) => Value::from_units(&self.elements(mood, Sampler::character)),
            (Mood::Ordinary, ..) => self.entry_of(ORDINARY_STRINGS).into(),
            (Mood::Hostile, ..) => self.entry_of(HOSTILE_STRINGS).into(),
        }
    }

    /// An array of primitives. Whole numbers are small in some, to serve as indices, and use all
    /// their bits in others.
    pub fn array(&mut self, element: Basic, mood: Mood) -> Value {
        let is_dense = self.rng.bool();
        let whole = |sampler: &mut Sampler, mood| {
            if is_dense && mood == Mood::Ordinary {
                sampler.rng.i64(..)
            } else {
                sampler.long(mood)
            }
        };
        match element {
            Basic::Boolean => self.elements(mood, |sampler, _| sampler.rng.bool()).into(),
            Basic::Byte if !is_dense => self
                .elements(mood, |s, mood| s.character(mood) as u8)
                .into(),
            Basic::Byte => self.elements(mood, |s, mood| whole(s, mood) as u8).into(),
            Basic::Char => self.elements(mood, Sampler::character).into(),
            Basic::Short => self.elements(mood, |s, mood| whole(s, mood) as i16).into(),
            Basic::Int => self.elements(mood, |s, mood| whole(s, mood) as i32).into(),
            Basic::Long => self.elements(mood, whole).into(),
            Basic::Float => self.elements(mood, |s, mood| s.double(mood) as f32).into(),
            Basic::Double => self.elements(mood, Sampler::double).into(),
            Basic::Void | Basic::Object => Value::Null,
        }
    }

    fn elements<T>(&mut self, mood: Mood, make: impl Fn(&mut Self, Mood) -> T) -> Vec<T> {
        let length = match mood {
            Mood::Ordinary => self.length,
            Mood::Hostile => {
                self.entry_of(&[0, 1, self.length - 1, self.length, self.length + 1, 259])
            }
        };
        let mut elements = Vec::with_capacity(length);
        for _ in 0..length {
            let mood = self.mood_of_part(mood);
            elements.push(make(self, mood));
        }
        elements
    }

    /// How many objects an array or a collection gets. Each has to be made, so they are few.
    pub fn count(&mut self, mood: Mood) -> usize {
        match mood {
            Mood::Ordinary => self.rng.usize(2..=4),
            Mood::Hostile => self.entry_of(&[0, 0, 1, 3, 9]),
        }
    }
}
