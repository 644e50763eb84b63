// The mouse, a pen, the wheel and fingers.

import {modifiersOf} from './keys.js';

/** The bits of `PointerEvent.buttons`, in the order of Trapeze's buttons from 1. */
const BUTTON_BITS = [1, 4, 2, 8, 16];
/** A notch of the wheel in pixels, lines and pages, by `WheelEvent.deltaMode`. */
const NOTCH = [120, 3, 1];

/** @type {Record<string, string>} */
const TOUCH_KINDS = {
  pointerdown: 'touch-down', pointermove: 'touch-move',
  pointerup: 'touch-up', pointercancel: 'touch-up',
};

/**
 * @param {HTMLCanvasElement} canvas
 * @param {import('./connection.js').Send} send
 * @param {() => boolean} drives Otherwise the browser keeps its own menu and scrolling.
 */
export function forwardPointer(canvas, send, drives) {
  let held = 0;

  /**
   * @param {MouseEvent} event
   * @returns {Record<string, number | boolean>}
   */
  function detailsOf(event) {
    const box = canvas.getBoundingClientRect();
    return {
      x: Math.floor((event.clientX - box.left) * canvas.width / box.width),
      y: Math.floor((event.clientY - box.top) * canvas.height / box.height),
      ...modifiersOf(event),
    };
  }

  /** @param {PointerEvent} event A second button shows only as a change of `buttons`. */
  function forward(event) {
    const details = detailsOf(event);
    if (event.pointerType === 'touch') {
      send({kind: TOUCH_KINDS[event.type], finger: event.pointerId >>> 0, ...details});
      return;
    }
    if (event.type === 'pointerdown') canvas.setPointerCapture(event.pointerId);
    const buttons = event.type === 'pointerdown' || held !== 0 ? event.buttons : 0;
    if (buttons === held) send({kind: 'pointer-move', ...details});
    BUTTON_BITS.forEach((bit, index) => {
      if (((buttons ^ held) & bit) === 0) return;
      send({kind: buttons & bit ? 'button-down' : 'button-up', button: index + 1, ...details});
    });
    held = buttons;
  }

  canvas.onpointerdown = canvas.onpointermove = forward;
  canvas.onpointerup = canvas.onpointercancel = forward;
  canvas.onpointerleave = ({pointerType}) => {
    if (pointerType !== 'touch') send({kind: 'pointer-leave'});
  };
  canvas.addEventListener('wheel', (event) => {
    if (!drives()) return;
    event.preventDefault();
    const [right, down] = [event.deltaX, event.deltaY].map((by) => by / NOTCH[event.deltaMode]);
    send({kind: 'wheel', right, down, ...detailsOf(event)});
  }, {passive: false});
  // These would take the focus from the hidden field, open a menu, or go back a page.
  for (const type of ['mousedown', 'mouseup', 'contextmenu']) {
    canvas.addEventListener(type, (event) => {
      if (drives()) event.preventDefault();
    });
  }
}
