use image::Rgba;
use proptest::prelude::*;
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

/// Colours that every storage but grey holds exactly.
const COLORS: [[u8; 4]; 4] = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [255; 4]];

/// The file and its picture. `descriptor` holds the origin and the count of alpha bits.
fn tga(
    storage: Storage,
    is_rle: bool,
    descriptor: u8,
    rows: &[[usize; 3]],
) -> (Vec<u8>, RgbaImage) {
    let (kind, depth) = [(1, 8), (3, 8), (2, 16), (2, 24), (2, 32)][storage as usize];
    let mut bytes = vec![2, 0, kind + 8 * u8::from(is_rle), 0, 0, 0, 0, 0, 0, 0, 0, 0];
    bytes.extend([3, 0, rows.len() as u8, 0, depth, descriptor, b'i', b'd']);
    let bgra = |index: usize| [2, 1, 0, 3].map(|channel| COLORS[index][channel]);
    if storage == Storage::Palette {
        [bytes[1], bytes[5], bytes[7]] = [1, 4, 24];
        bytes.extend((0..4).flat_map(|index| bgra(index).into_iter().take(3)));
    }
    for run in rows.as_flattened().chunk_by(|a, b| is_rle && a == b) {
        bytes.extend(is_rle.then_some(127 + run.len() as u8));
        bytes.extend(match storage {
            Storage::Palette | Storage::Grey => vec![run[0] as u8],
            Storage::Bits16 => [0xFC00_u16, 0x83E0, 0x801F, 0xFFFF][run[0]].to_le_bytes().into(),
            Storage::Bits24 | Storage::Bits32 => bgra(run[0])[..usize::from(depth / 8)].into(),
        });
    }
    let picture = RgbaImage::from_fn(3, rows.len() as u32, |x, y| {
        let x = if descriptor & 0x10 == 0 { x } else { 2 - x } as usize;
        let index =
            rows[if descriptor & 0x20 == 0 { rows.len() - 1 - y as usize } else { y as usize }][x];
        let grey = index as u8;
        Rgba(if storage == Storage::Grey { [grey, grey, grey, 255] } else { COLORS[index] })
    });
    (bytes, picture)
}

fn read(bytes: &[u8]) -> Result<RgbaImage> {
    decode(bytes, |width, height| {
        ensure!(width.max(height) <= 64, "too large");
        Ok(())
    })
}

fn bmp(image: &RgbaImage) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.write_to(&mut bytes, ImageFormat::Bmp).unwrap();
    bytes.into_inner()
}

#[test]
fn alpha_counts_only_if_it_is_declared_and_filled_in() {
    let alphas = |descriptor, stored: [u8; 3], ending: &[u8]| {
        let (mut bytes, _) = tga(Storage::Bits32, false, descriptor, &[[0, 1, 2]]);
        bytes[20..].chunks_mut(4).zip(stored).for_each(|(texel, alpha)| texel[3] = alpha);
        Vec::from_iter(read(&[&bytes, ending].concat()).unwrap().pixels().map(|texel| texel[3]))
    };
    assert_eq!(alphas(8, [0, 100, 255], b""), [0, 100, 255]);
    assert_eq!(alphas(0, [0, 100, 255], b""), [255; 3]);
    assert_eq!(alphas(8, [0; 3], b""), [255; 3]);
    for (meaning, expected) in [(0, [255; 3]), (3, [0, 100, 255])] {
        let footer = b"\x20\0\0\0\0\0\0\0TRUEVISION-XFILE.\0";
        let ending = [&[0; 494][..], &[meaning], footer].concat();
        assert_eq!(alphas(8, [0, 100, 255], &ending), expected);
    }

    let (mut packed, _) = tga(Storage::Bits16, false, 1, &[[0, 1, 2]]);
    packed[21] &= 0x7F;
    assert_eq!(read(&packed).unwrap().into_raw()[..8], [255, 0, 0, 0, 0, 255, 0, 255]);
    let blank = RgbaImage::from_pixel(1, 1, Rgba([9, 8, 7, 0]));
    assert_eq!(read(&bmp(&blank)).unwrap().into_raw(), [9, 8, 7, 255]);
}

#[test]
fn the_size_is_checked_before_any_texel_is_read() {
    let (mut bytes, _) = tga(Storage::Bits32, true, 8, &[[0; 3]]);
    bytes[12..16].fill(255);
    let message = decode(&bytes, check_sides).unwrap_err().to_string();
    assert_eq!(message, "it is 65535×65535, and the limit is 8192 each way");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn whole_files_give_their_picture_and_damaged_ones_a_cause(
        storage in prop::sample::select(&STORAGES[..]),
        is_rle: bool,
        origin in 0..4_u8,
        alpha_bits in prop::sample::select(&[0_u8, 1, 8][..]),
        rows in prop::collection::vec(prop::array::uniform3(0..4_usize), 1..9),
        damage in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..4),
    ) {
        let (tga, picture) = tga(storage, is_rle, origin << 4 | alpha_bits, &rows);
        for mut bytes in [tga, bmp(&picture)] {
            prop_assert_eq!(&read(&bytes).unwrap(), &picture);
            let cut = 18 + damage[0].0.index(bytes.len() - 18);
            prop_assert_eq!(read(&bytes[..cut]).unwrap_err().to_string(), "it is cut short");
            damage.iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = *byte);
            match read(&bytes) {
                Ok(image) => prop_assert!((1..=64 * 64).contains(&image.pixels().len())),
                Err(error) => prop_assert!(!error.to_string().is_empty()),
            }
        }
    }
}
