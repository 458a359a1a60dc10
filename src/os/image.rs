//! Reads the pictures that users have.

use super::picture::Grey;
use super::{console, input};
use crate::error::wrong_call;
use anyhow::Result;
use image::codecs::{gif::GifDecoder, png::PngDecoder, webp::WebPDecoder};
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageFormat, ImageReader, ImageResult};
use std::fmt::Display;
use std::io::Cursor;
use std::path::Path;

/// An A3 page at 600 dots to the inch has 70 million.
const PIXEL_LIMIT: u64 = 100_000_000;
/// Such a page, in colour and not compressed, takes 200 MiB.
const FILE_LIMIT: u64 = 256 << 20;
/// The light of a grey that looks half way from black to white.
const MID_GREY: f32 = 0.18;

impl Grey {
    /// Reads a picture, upright. Its shades are in proportion to light, as a dither's share of lit dots must be.
    pub fn read(path: &Path) -> Result<Self> {
        let name = path.display();
        let bad = |cause: &dyn Display| {
            wrong_call!("cannot read {name} as a PNG, JPEG, GIF, BMP, WebP or PNM picture: {cause}")
        };
        let format = |start: &[u8]| match image::guess_format(start) {
            Ok(format) if format.reading_enabled() => Ok(format),
            Ok(format) => Err(bad(&format!("it is {}", format!("{format:?}").to_uppercase()))),
            Err(_) => Err(bad(&"it does not begin as any of those does")),
        };
        let bytes = input::read_checked(path, FILE_LIMIT, |start| format(start).map(drop))?;
        let format = format(&bytes)?;
        let reader = ImageReader::with_format(Cursor::new(&bytes[..]), format);
        let mut decoder = reader.into_decoder().map_err(|error| bad(&error))?;
        let (width, height) = decoder.dimensions();
        match u64::from(width) * u64::from(height) {
            0 => return Err(bad(&"it has no pixels")),
            1..=PIXEL_LIMIT => {}
            _ => {
                let limit = PIXEL_LIMIT / 1_000_000;
                return Err(wrong_call!("{name} is {width} by {height}, over the limit of {limit} million pixels"));
            }
        }
        if format == ImageFormat::Jpeg && is_cut_short(&bytes) {
            return Err(bad(&"it has been cut short"));
        }
        let orientation = decoder.orientation().map_err(|error| bad(&error))?;
        let mut image = DynamicImage::from_decoder(decoder).map_err(|error| bad(&error))?;
        image.apply_orientation(orientation);
        if is_animated(&bytes, format).unwrap_or(false) {
            console::warn(&format!("{name} is animated, and only its first frame is shown"));
        }
        Ok(Self { width: image.width() as usize, shades: shades(&image) })
    }
}

/// Whether a JPEG file lacks its end mark. The decoder would make the missing part grey, and say nothing.
fn is_cut_short(mut bytes: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xDA;
    // The segments before the scan may hold a thumbnail, which has an end mark of its own.
    bytes = &bytes[2..];
    while let [0xFF, marker @ 0xC0..=0xFE, high, low, ..] = *bytes
        && marker != START_OF_SCAN
    {
        bytes = bytes.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default();
    }
    !bytes.windows(2).rev().any(|pair| pair == [0xFF, 0xD9])
}

fn is_animated(bytes: &[u8], format: ImageFormat) -> ImageResult<bool> {
    let file = Cursor::new(bytes);
    match format {
        ImageFormat::Gif => Ok(GifDecoder::new(file)?.into_frames().nth(1).is_some_and(|frame| frame.is_ok())),
        ImageFormat::Png => PngDecoder::new(file)?.is_apng(),
        ImageFormat::WebP => Ok(WebPDecoder::new(file)?.has_animation()),
        _ => Ok(false),
    }
}

/// The luminance of each pixel, over a ground on which the picture shows.
fn shades(image: &DynamicImage) -> Vec<u8> {
    let (bytes, colour, light) = (image.as_bytes(), image.color(), fast_srgb8::srgb8_to_f32);
    let (stride, channels) = (usize::from(colour.bytes_per_pixel()), usize::from(colour.channel_count()));
    // These formats have samples of 8 or 16 bits, and the top 8 are enough.
    let size = stride / channels;
    let top = if cfg!(target_endian = "little") { size - 1 } else { 0 };
    let step = if colour.has_color() { size } else { 0 };
    let luminance = |pixel: usize| {
        let at = pixel * stride + top;
        0.2126 * light(bytes[at]) + 0.7152 * light(bytes[at + step]) + 0.0722 * light(bytes[at + 2 * step])
    };
    let (width, pixels) = (image.width() as usize, bytes.len() / stride);
    if !colour.has_alpha() {
        return (0..pixels).map(|pixel| (luminance(pixel) * 255.0 + 0.5) as u8).collect();
    }
    let opacity = |pixel: usize| f32::from(bytes[(pixel + 1) * stride - size + top]) / 255.0;
    // The ground is white if the picture is dark where it borders on it, and otherwise black.
    let mut contrast = 0.0;
    for pixel in 1..pixels {
        for other in [pixel - 1, pixel.checked_sub(width).unwrap_or(pixel)] {
            let edge = opacity(pixel) - opacity(other);
            if edge != 0.0 {
                contrast += f64::from(edge.abs() * (luminance(if edge > 0.0 { pixel } else { other }) - MID_GREY));
            }
        }
    }
    let ground = if contrast < 0.0 { 1.0 } else { 0.0 };
    (0..pixels).map(|pixel| ((ground + (luminance(pixel) - ground) * opacity(pixel)) * 255.0 + 0.5) as u8).collect()
}
