use image::Rgba;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use super::*;

/// A way to store a TGA's texels.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Storage {
    Palette,
    Grey,
    Bits16,
    Bits24,
    Bits32,
}

const STORAGES: [Storage; 5] =
    [Storage::Palette, Storage::Grey, Storage::Bits16, Storage::Bits24, Storage::Bits32];

/// Every storage but grey holds these colours exactly: red, green, blue and white.
const COLORS: [[u8; 4]; 4] = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [255; 4]];
const COLORS_AS_ARGB1555: [u16; 4] = [0xFC00, 0x83E0, 0x801F, 0xFFFF];

const HEADER_BYTES: usize = 18;
/// Each test file has this image id between its header and its texels.
const IMAGE_ID: &[u8] = b"id";
const FIRST_TEXEL: usize = HEADER_BYTES + IMAGE_ID.len();

// These bits of the descriptor give the order in which texels are stored.
const RIGHT_TO_LEFT: u8 = 0x10;
const TOP_TO_BOTTOM: u8 = 0x20;

/// A TGA image that is three texels wide.
struct Tga {
    storage: Storage,
    is_run_length_encoded: bool,
    /// The descriptor holds the order of the texels and the number of alpha bits.
    descriptor: u8,
    /// Each texel is an index into `COLORS`.
    rows: Vec<[usize; 3]>,
}

impl Tga {
    /// Creates an uncompressed row of red, green and blue.
    fn one_row(storage: Storage, alpha_bits: u8) -> Self {
        Self {
            storage,
            is_run_length_encoded: false,
            descriptor: alpha_bits,
            rows: vec![[0, 1, 2]],
        }
    }

    fn header(&self) -> [u8; HEADER_BYTES] {
        let image_type = match self.storage {
            Storage::Palette => 1,
            Storage::Bits16 | Storage::Bits24 | Storage::Bits32 => 2,
            Storage::Grey => 3,
        };
        let depth = match self.storage {
            Storage::Palette | Storage::Grey => 8,
            Storage::Bits16 => 16,
            Storage::Bits24 => 24,
            Storage::Bits32 => 32,
        };
        let mut header = [0; HEADER_BYTES];
        header[0] = IMAGE_ID.len() as u8;
        // Adding 8 to the image type marks the texels as run-length encoded.
        header[2] = if self.is_run_length_encoded { image_type + 8 } else { image_type };
        if self.storage == Storage::Palette {
            // The file has a palette, with an entry of 24 bits for each colour.
            header[1] = 1;
            header[5] = COLORS.len() as u8;
            header[7] = 24;
        }
        // The header ends with the width, the height, the depth and the descriptor.
        header[12..].copy_from_slice(&[3, 0, self.rows.len() as u8, 0, depth, self.descriptor]);
        header
    }

    fn encode(&self) -> Vec<u8> {
        let mut bytes = [&self.header(), IMAGE_ID].concat();
        if self.storage == Storage::Palette {
            for [red, green, blue, _] in COLORS {
                bytes.extend([blue, green, red]);
            }
        }
        let is_one_run = |left: &usize, right: &usize| self.is_run_length_encoded && left == right;
        for run in self.rows.as_flattened().chunk_by(is_one_run) {
            if self.is_run_length_encoded {
                // The top bit marks a run, and the other bits hold its length less one.
                bytes.push(0x80 | (run.len() as u8 - 1));
            }
            let color_index = run[0];
            let [red, green, blue, alpha] = COLORS[color_index];
            match self.storage {
                Storage::Palette | Storage::Grey => bytes.push(color_index as u8),
                Storage::Bits16 => bytes.extend(COLORS_AS_ARGB1555[color_index].to_le_bytes()),
                Storage::Bits24 => bytes.extend([blue, green, red]),
                Storage::Bits32 => bytes.extend([blue, green, red, alpha]),
            }
        }
        bytes
    }

    /// Returns the picture that the file should decode to.
    fn picture(&self) -> RgbaImage {
        let height = self.rows.len() as u32;
        RgbaImage::from_fn(3, height, |x, y| {
            let column = if self.descriptor & RIGHT_TO_LEFT == 0 { x } else { 2 - x };
            let row = if self.descriptor & TOP_TO_BOTTOM == 0 { height - 1 - y } else { y };
            let color_index = self.rows[row as usize][column as usize];
            if self.storage == Storage::Grey {
                let grey = color_index as u8;
                Rgba([grey, grey, grey, 255])
            } else {
                Rgba(COLORS[color_index])
            }
        })
    }
}

fn read(bytes: &[u8]) -> Result<RgbaImage> {
    decode(bytes, |width, height| {
        ensure!(width.max(height) <= 64, "too large");
        Ok(())
    })
}

fn encode_bmp(image: &RgbaImage) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.write_to(&mut bytes, ImageFormat::Bmp).unwrap();
    bytes.into_inner()
}

/// Decodes a 32-bit TGA that declares `alpha_bits`, holds the alphas `stored`, and ends in
/// `trailer`.
fn decoded_alphas(alpha_bits: u8, stored: [u8; 3], trailer: &[u8]) -> Vec<u8> {
    let mut bytes = Tga::one_row(Storage::Bits32, alpha_bits).encode();
    for (texel, alpha) in bytes[FIRST_TEXEL..].chunks_mut(4).zip(stored) {
        texel[3] = alpha;
    }
    bytes.extend(trailer);
    read(&bytes).unwrap().pixels().map(|texel| texel[3]).collect()
}

/// Builds the extension area and the footer of a TGA 2.0 file whose texels end at byte 32.
fn trailer_with_alpha_attribute(attribute: u8) -> Vec<u8> {
    // The attribute is byte 494 of the extension area. The footer is the area's offset (0x20, or
    // 32) in four bytes, then four zero bytes for "no developer area", and then the signature.
    let mut trailer = vec![0; 494];
    trailer.push(attribute);
    trailer.extend(b"\x20\0\0\0\0\0\0\0TRUEVISION-XFILE.\0");
    trailer
}

#[test]
fn alpha_counts_only_if_it_is_declared_and_filled_in() {
    let stored = [0, 100, 255];
    assert_eq!(decoded_alphas(8, stored, b""), stored);
    assert_eq!(decoded_alphas(0, stored, b""), [255; 3]);
    assert_eq!(decoded_alphas(8, [0; 3], b""), [255; 3]);
    // The attribute 0 says that there is no alpha, and 3 says that there is.
    assert_eq!(decoded_alphas(8, stored, &trailer_with_alpha_attribute(0)), [255; 3]);
    assert_eq!(decoded_alphas(8, stored, &trailer_with_alpha_attribute(3)), stored);

    let mut argb1555 = Tga::one_row(Storage::Bits16, 1).encode();
    // This clears the alpha bit of the first texel.
    argb1555[FIRST_TEXEL + 1] &= 0x7F;
    let clear_red_then_solid_green = [255, 0, 0, 0, 0, 255, 0, 255];
    assert_eq!(read(&argb1555).unwrap().into_raw()[..8], clear_red_then_solid_green);

    let blank_alpha = RgbaImage::from_pixel(1, 1, Rgba([9, 8, 7, 0]));
    assert_eq!(read(&encode_bmp(&blank_alpha)).unwrap().into_raw(), [9, 8, 7, 255]);
}

#[test]
fn the_size_is_checked_before_any_texel_is_read() {
    let tga = Tga {
        storage: Storage::Bits32,
        is_run_length_encoded: true,
        descriptor: 8,
        rows: vec![[0; 3]],
    };
    let mut bytes = tga.encode();
    // These four bytes are the width and the height.
    bytes[12..16].fill(255);
    let message = decode(&bytes, check_sides).unwrap_err().to_string();
    assert_eq!(message, "it is 65535×65535, and the limit is 8192 each way");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn whole_files_give_their_picture_and_damaged_ones_a_cause(
        storage in prop::sample::select(&STORAGES[..]),
        is_run_length_encoded: bool,
        texel_order in 0..4_u8,
        alpha_bits in prop::sample::select(&[0_u8, 1, 8][..]),
        rows in prop::collection::vec(prop::array::uniform3(0..4_usize), 1..9),
        overwrites in prop::collection::vec(any::<(Index, u8)>(), 1..4),
    ) {
        // The order goes into the bits `RIGHT_TO_LEFT` and `TOP_TO_BOTTOM`.
        let descriptor = (texel_order << 4) | alpha_bits;
        let tga = Tga { storage, is_run_length_encoded, descriptor, rows };
        let picture = tga.picture();
        for mut bytes in [tga.encode(), encode_bmp(&picture)] {
            prop_assert_eq!(&read(&bytes).unwrap(), &picture);

            let (cut_place, _) = overwrites[0];
            let cut = HEADER_BYTES + cut_place.index(bytes.len() - HEADER_BYTES);
            prop_assert_eq!(read(&bytes[..cut]).unwrap_err().to_string(), "it is cut short");

            for (place, byte) in &overwrites {
                *place.get_mut(&mut bytes) = *byte;
            }
            match read(&bytes) {
                Ok(image) => prop_assert!((1..=64 * 64).contains(&image.pixels().len())),
                Err(error) => prop_assert!(!error.to_string().is_empty()),
            }
        }
    }
}
