//! Which variant of a resource a device takes.
//!
//! The device is an upright phone by day, with a touch screen and no keys, that reads from left to
//! right. Only its language, API level and density can be chosen.

use crate::Result;
use crate::cursor::{ByteCursor, u16_in};

const WIDTH_DP: u16 = 411;
const HEIGHT_DP: u16 = 891;
const MEDIUM_DENSITY: u16 = 160;
const ANY_DENSITY: u16 = 0xfffe;

/// The bytes of a configuration that are understood. Older files have fewer, and the rest are zero.
const KNOWN_BYTES: usize = 52;
const CARRIER: usize = 4;
const LANGUAGE: usize = 8;
const REGION: usize = 10;
const DENSITY: usize = 14;
const SDK: usize = 24;
const SMALLEST_WIDTH: usize = 30;
const WIDTH: usize = 32;
const HEIGHT: usize = 34;
const SCRIPT: usize = 36;

/// Some bits of a byte of a configuration, which are zero if the variant suits every device.
struct Qualifier {
    at: usize,
    mask: u8,
    /// The values that suit this device, the worst first.
    suitable: &'static [u8],
}

const fn qualifier(at: usize, mask: u8, suitable: &'static [u8]) -> Qualifier {
    Qualifier { at, mask, suitable }
}

const BEFORE_SIZES: &[Qualifier] = &[
    qualifier(19, 0x03, &[]),     // no grammatical gender
    qualifier(28, 0xc0, &[0x40]), // ldltr
];
const BEFORE_DENSITY: &[Qualifier] = &[
    qualifier(28, 0x0f, &[1, 2]), // small, normal
    qualifier(28, 0x30, &[0x20]), // long
    qualifier(48, 0x03, &[1]),    // notround
    qualifier(49, 0x03, &[1]),    // nowidecg
    qualifier(49, 0x0c, &[4]),    // lowdr
    qualifier(12, 0xff, &[1]),    // port
    qualifier(29, 0x0f, &[1]),    // no car, watch or television
    qualifier(29, 0x30, &[0x10]), // notnight
];
const AFTER_DENSITY: &[Qualifier] = &[
    qualifier(13, 0xff, &[3]),    // finger
    qualifier(18, 0x03, &[1, 3]), // keysexposed, keyssoft
    qualifier(18, 0x0c, &[8]),    // navhidden
    qualifier(16, 0xff, &[1]),    // nokeys
    qualifier(17, 0xff, &[1]),    // nonav
];

/// What can be chosen of the device.
pub struct Device {
    /// Such as `en`.
    pub language: String,
    /// Such as `US`; perhaps empty.
    pub region: String,
    /// The API level.
    pub sdk: u16,
    /// Dots per inch.
    pub density: u16,
}

/// The devices that a variant is meant for.
pub(super) struct Config([u8; KNOWN_BYTES]);

/// How well a variant suits, by each criterion in Android's order. The greatest is taken.
pub(super) type Rank = Vec<u32>;

impl Config {
    pub fn read(mut cursor: ByteCursor) -> Result<Config> {
        let mut size_field = cursor;
        let size = (size_field.u32()? as usize).min(KNOWN_BYTES);
        let mut bytes = [0; KNOWN_BYTES];
        bytes[..size].copy_from_slice(cursor.take(size)?);
        Ok(Config(bytes))
    }

    /// `None` if the variant does not suit the device.
    pub fn rank(&self, device: &Device) -> Option<Rank> {
        if self.0[CARRIER..LANGUAGE] != [0; 4] {
            return None;
        }
        let mut rank = vec![self.locale_rank(device)?];
        self.rank_qualifiers(BEFORE_SIZES, &mut rank)?;
        rank.push(self.at_most(SMALLEST_WIDTH, WIDTH_DP)?);
        rank.push(self.at_most(WIDTH, WIDTH_DP)? + self.at_most(HEIGHT, HEIGHT_DP)?);
        self.rank_qualifiers(BEFORE_DENSITY, &mut rank)?;
        rank.push(self.density_rank(device));
        self.rank_qualifiers(AFTER_DENSITY, &mut rank)?;
        rank.push(self.at_most(SDK, device.sdk)?);
        Some(rank)
    }

    fn at_most(&self, at: usize, limit: u16) -> Option<u32> {
        let least = u16_in(&self.0, at);
        (least <= limit).then_some(least.into())
    }

    fn rank_qualifiers(&self, qualifiers: &[Qualifier], rank: &mut Rank) -> Option<()> {
        for Qualifier { at, mask, suitable } in qualifiers {
            match self.0[*at] & mask {
                0 => rank.push(0),
                value => rank.push(1 + suitable.iter().position(|&good| good == value)? as u32),
            }
        }
        Some(())
    }

    fn locale_rank(&self, device: &Device) -> Option<u32> {
        let language = self.code(LANGUAGE, b'a');
        let region = self.code(REGION, b'0');
        let has_script = self.0[SCRIPT] != 0;
        if language.is_empty() {
            return Some(1);
        }
        if modern(&language) != modern(&device.language) {
            return None;
        }
        if region == device.region && !has_script {
            Some(4)
        } else if region.is_empty() && !has_script {
            Some(3)
        } else if device.language == "en" && device.region == "US" {
            // Android takes the default variant to be in the English of the United States.
            Some(0)
        } else {
            Some(2)
        }
    }

    /// Two letters, or three that are packed in five bits each.
    fn code(&self, at: usize, base: u8) -> String {
        let first = self.0[at];
        let second = self.0[at + 1];
        if first == 0 {
            return String::new();
        }
        if first < 0x80 {
            return [first, second].map(char::from).iter().collect();
        }
        let packed = u16::from_be_bytes([first, second]);
        let letter = |shift: u16| char::from(base + (packed >> shift & 0x1f) as u8);
        [0, 5, 10].map(letter).iter().collect()
    }

    /// The lowest density that need not be scaled up is best, and failing that the highest.
    fn density_rank(&self, device: &Device) -> u32 {
        let density = match u16_in(&self.0, DENSITY) {
            ANY_DENSITY => return u32::MAX,
            0 => MEDIUM_DENSITY,
            stated => stated,
        };
        if density >= device.density {
            u32::MAX - 1 - u32::from(density)
        } else {
            density.into()
        }
    }
}

/// Resources still use the withdrawn codes of some languages.
fn modern(language: &str) -> &str {
    match language {
        "iw" => "he",
        "in" => "id",
        "ji" => "yi",
        "tl" => "fil",
        other => other,
    }
}
