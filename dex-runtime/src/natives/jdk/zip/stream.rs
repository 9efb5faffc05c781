//! The state behind an `Inflater` or a `Deflater`.

use zlib_rs::adler32::adler32;
use zlib_rs::{
    Deflate, DeflateConfig, DeflateFlush, Inflate, InflateError, InflateFlush, Status, Strategy,
};

const WINDOW_BITS: u8 = 15;
/// The Adler-32 checksum of no data.
const EMPTY_ADLER: u32 = 1;

enum Codec {
    Inflate(Inflate),
    Deflate(Deflate),
}

/// How hard, and in what way, a deflater compresses.
#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub level: i32,
    pub strategy: i32,
}

/// What a step of a deflater is asked to do besides compressing.
#[derive(Clone, Copy, Default)]
pub(super) struct Orders {
    /// zlib's number for the kind of flush.
    pub flush: i32,
    pub new_settings: Option<Settings>,
}

/// What one step did.
#[derive(Default)]
pub(super) struct StepProgress {
    pub read: usize,
    pub written: usize,
    pub is_finished: bool,
    /// An inflater needs a dictionary, or a deflater has yet to change its level.
    pub is_pending: bool,
    pub failure: Option<&'static str>,
}

/// One `Inflater` or `Deflater`.
pub struct ZipStream {
    codec: Codec,
    has_header: bool,
    /// The checksum of the plain data so far, or of the dictionary that is wanted or was just set.
    pub(super) adler: u32,
    has_dictionary: bool,
}

impl Settings {
    fn clamped_level(self) -> i32 {
        self.level.clamp(-1, 9)
    }

    fn codec(self, has_header: bool) -> Codec {
        let bits = i32::from(WINDOW_BITS);
        Codec::Deflate(Deflate::new_with_config(DeflateConfig {
            level: self.clamped_level(),
            window_bits: if has_header { bits } else { -bits },
            strategy: Strategy::try_from(self.strategy).unwrap_or_default(),
            ..Default::default()
        }))
    }
}

impl ZipStream {
    fn new(codec: Codec, has_header: bool) -> ZipStream {
        ZipStream {
            codec,
            has_header,
            adler: EMPTY_ADLER,
            has_dictionary: false,
        }
    }

    pub(super) fn inflater(has_header: bool) -> ZipStream {
        let inflate = Inflate::new(has_header, WINDOW_BITS);
        ZipStream::new(Codec::Inflate(inflate), has_header)
    }

    pub(super) fn deflater(settings: Settings, has_header: bool) -> ZipStream {
        ZipStream::new(settings.codec(has_header), has_header)
    }

    pub(super) fn reset(&mut self) {
        self.adler = EMPTY_ADLER;
        self.has_dictionary = false;
        match &mut self.codec {
            Codec::Inflate(inflate) => inflate.reset(self.has_header),
            Codec::Deflate(deflate) => deflate.reset(),
        }
    }

    /// Returns whether the dictionary was accepted.
    pub(super) fn set_dictionary(&mut self, dictionary: &[u8]) -> bool {
        let checksum = match &mut self.codec {
            Codec::Inflate(inflate) => inflate.set_dictionary(dictionary).ok(),
            Codec::Deflate(deflate) => deflate.set_dictionary(dictionary).ok(),
        };
        self.adler = checksum.unwrap_or(self.adler);
        self.has_dictionary = true;
        checksum.is_some()
    }

    /// How many bytes have been read and written.
    fn totals(&self) -> (u64, u64) {
        match &self.codec {
            Codec::Inflate(inflate) => (inflate.total_in(), inflate.total_out()),
            Codec::Deflate(deflate) => (deflate.total_in(), deflate.total_out()),
        }
    }

    pub(super) fn step(
        &mut self,
        input: &[u8],
        output: &mut [u8],
        mut orders: Orders,
    ) -> StepProgress {
        let (read_before, written_before) = self.totals();
        let is_fresh = read_before == 0 && written_before == 0 && !self.has_dictionary;
        if is_fresh && let Some(settings) = orders.new_settings.take() {
            self.codec = settings.codec(self.has_header);
        }

        let mut progress = StepProgress::default();
        let mut wanted_dictionary = None;
        match &mut self.codec {
            Codec::Inflate(inflate) => {
                match inflate.decompress(input, output, InflateFlush::SyncFlush) {
                    Ok(status) => progress.is_finished = status == Status::StreamEnd,
                    Err(InflateError::NeedDict { dict_id }) => wanted_dictionary = Some(dict_id),
                    Err(error) => {
                        progress.failure = Some(inflate.error_message().unwrap_or(error.as_str()))
                    }
                }
            }
            Codec::Deflate(deflate) => match orders.new_settings {
                Some(settings) => progress.is_pending = !change_level(deflate, output, settings),
                None => match deflate.compress(input, output, flush_mode(orders.flush)) {
                    Ok(status) => progress.is_finished = status == Status::StreamEnd,
                    Err(error) => progress.failure = Some(error.as_str()),
                },
            },
        }

        let (read, written) = self.totals();
        progress.read = (read - read_before) as usize;
        progress.written = (written - written_before) as usize;
        match self.codec {
            Codec::Inflate(_) => self.add_to_checksum(written_before, &output[..progress.written]),
            Codec::Deflate(_) => self.add_to_checksum(read_before, &input[..progress.read]),
        }
        if let Some(checksum) = wanted_dictionary {
            progress.is_pending = true;
            self.adler = checksum;
        }
        progress
    }

    /// Counts plain data that follows `position` earlier bytes of it.
    fn add_to_checksum(&mut self, position: u64, plain: &[u8]) {
        if self.has_header && !plain.is_empty() {
            // Before the first byte, the field may hold the dictionary's checksum.
            let so_far = if position == 0 {
                EMPTY_ADLER
            } else {
                self.adler
            };
            self.adler = adler32(so_far, plain);
        }
    }
}

/// Returns whether the level has changed. The data so far is first finished at the old level, which
/// may take several steps.
fn change_level(deflate: &mut Deflate, output: &mut [u8], settings: Settings) -> bool {
    let written_before = deflate.total_out();
    let _ = deflate.compress(&[], output, DeflateFlush::Block);
    let written = (deflate.total_out() - written_before) as usize;
    let is_drained = written < output.len();
    is_drained && deflate.set_level(settings.clamped_level()) != Ok(Status::BufError)
}

fn flush_mode(number: i32) -> DeflateFlush {
    match number {
        2 => DeflateFlush::SyncFlush,
        3 => DeflateFlush::FullFlush,
        4 => DeflateFlush::Finish,
        _ => DeflateFlush::NoFlush,
    }
}
