// Decodes frames onto a canvas. tools/share/web/frame_coder.h has their format.

const KEPT = 0;
const REPEATED = 1;
const ABOVE = 2;
const HEADER_WORDS = 6;
/** Below this many pixels, a loop is faster than a call. */
const SHORT = 24;

export class Picture {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    /** @type {ImageData | null} */
    this.image = null;
  }

  /** The next frame is the first of a connection. Until it comes, the canvas keeps its picture. */
  restart() {
    this.image = null;
  }

  /**
   * @param {ArrayBuffer} frame
   * @returns {boolean} Whether the picture has started afresh, perhaps with another size.
   */
  draw(frame) {
    const words = new Int32Array(frame);
    const [width, height, left, top, right, bottom] = words;
    const last = this.image;
    if (!this.image || this.image.width !== width || this.image.height !== height) {
      this.image = new ImageData(width, height);
      Object.assign(this.canvas, {width, height});
    }
    decode(words, new Int32Array(this.image.data.buffer), width);
    this.context.putImageData(this.image, 0, 0, left, top, right - left, bottom - top);
    return this.image !== last;
  }
}

/**
 * @param {Int32Array} words
 * @param {Int32Array} pixels
 * @param {number} width
 */
function decode(words, pixels, width) {
  for (let next = HEADER_WORDS, at = 0; next < words.length;) {
    const kind = words[next] & 3;
    const length = words[next++] >>> 2;
    const end = at + length;
    if (kind === REPEATED) {
      const pixel = words[next++];
      if (length >= SHORT) pixels.fill(pixel, at, end);
      else while (at < end) pixels[at++] = pixel;
    } else if (kind === ABOVE) {
      if (length >= SHORT) pixels.copyWithin(at, at - width, end - width);
      else for (; at < end; ++at) pixels[at] = pixels[at - width];
    } else if (kind !== KEPT) {
      while (at < end) pixels[at++] = words[next++];
    }
    at = end;
  }
}
