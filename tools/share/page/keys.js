// The browser's names for keys and modifiers, as Trapeze's.

/** There, Command does what Control does in the display's applications. */
const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.platform);

/** @type {Record<string, string>} */
const CODES = {
  Backquote: '`', Minus: '-', Equal: '=', BracketLeft: '[', BracketRight: ']', Backslash: '\\',
  Semicolon: ';', Quote: '\'', Comma: ',', Period: '.', Slash: '/', ContextMenu: 'application',
  NumpadAdd: 'keypad-+', NumpadSubtract: 'keypad--', NumpadMultiply: 'keypad-*',
  NumpadDivide: 'keypad-/', NumpadDecimal: 'keypad-.', NumpadEqual: 'keypad-=',
  Meta: IS_APPLE ? 'control' : 'super', ' ': 'space',
};

/**
 * @param {string} name Of a key or a code, such as `PageUp`, `KeyA` or `ShiftLeft`.
 * @returns {string}
 */
function translate(name) {
  const sided = /^(Shift|Control|Alt|Meta)(Left|Right)$/.exec(name);
  if (sided) return `${sided[2].toLowerCase()}-${translate(sided[1])}`;
  return CODES[name] || name.replace(/^(Key|Digit|Arrow)/, '').replace(/^Numpad/, 'keypad-')
    .replace(/([a-z])([A-Z])/g, '$1-$2').toLowerCase();
}

/**
 * @param {KeyboardEvent} event
 * @returns {boolean}
 */
export function isCharacter(event) {
  return [...event.key].length === 1;
}

/**
 * A browser tells what a key types now, and not what it would with no modifier. Where that may
 * differ, or is not Latin, the key goes by its place on a US keyboard.
 * @param {KeyboardEvent} event
 * @returns {{key: string, code: string}}
 */
export function namesOf(event) {
  const code = translate(event.code);
  const isLatinLetter = /^\p{Script=Latin}$/u.test(event.key);
  const isChanged = event.shiftKey || event.getModifierState('AltGraph') || event.key > '\u024f';
  const goesByPlace = event.key === 'Dead' || (isCharacter(event) &&
    (/^(Digit|Numpad)/.test(event.code) || (isChanged && !isLatinLetter)));
  return {key: goesByPlace && code ? code : translate(event.key), code};
}

/**
 * Windows reports AltGr as Control and Alt, and a Mac types with Option.
 * @param {KeyboardEvent | MouseEvent} event
 * @returns {{shift: boolean, control: boolean, alt: boolean, super: boolean}}
 */
export function modifiersOf(event) {
  const types = event.getModifierState('AltGraph') ||
    (IS_APPLE && event.altKey && event instanceof KeyboardEvent && isCharacter(event));
  return {
    shift: event.shiftKey,
    control: (event.ctrlKey && !types) || (IS_APPLE && event.metaKey),
    alt: event.altKey && !types,
    super: event.metaKey && !IS_APPLE,
  };
}
