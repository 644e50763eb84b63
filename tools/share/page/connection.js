// The WebSocket to `trapeze share`. It comes back by itself.

/** @typedef {{kind: string, [member: string]: string | number | boolean}} Action */
/** @typedef {(action: Action) => void} Send */

/**
 * What the server says of the display. Each message has the members that have changed.
 * @typedef {object} State
 * @property {boolean} viewOnly
 * @property {boolean} picksWindows
 * @property {string} viewToken
 * @property {number} scale Pixels to each of the display's units.
 * @property {Record<string, string>} windows Titles by id.
 * @property {{name: string, image: string, x: number, y: number}} cursor
 * @property {[number, number] | null} pointer
 * @property {[number, number] | null} caret
 * @property {string} [clipboard]
 * @property {string} [error] Why the connection ends.
 */

/**
 * @typedef {object} Handlers
 * @property {() => string} query Of the next connection.
 * @property {(news: Partial<State>, isFirst: boolean) => void} state
 * @property {(frame: ArrayBuffer) => void} frame
 * @property {(cause: string, wasTold: boolean) => void} lost
 */

/** Three of the server's heartbeats, in milliseconds. */
const SILENCE = 7000;
/** A large picture may take this long on a slow link, and no heartbeat can pass it. */
const LONGEST_SILENCE = 120000;
const FIRST_PAUSE = 250;
const LONGEST_PAUSE = 3000;

export class Connection {
  /** @param {Handlers} handlers */
  constructor(handlers) {
    this.handlers = handlers;
    /** @type {WebSocket | null} */
    this.socket = null;
    this.pause = FIRST_PAUSE;
    this.patience = SILENCE;
    this.timer = 0;
  }

  /** Drops any connection that there is, and makes a new one. */
  open() {
    this.close();
    const address = new URL(`socket?${this.handlers.query()}`, location.href);
    address.protocol = address.protocol.replace('http', 'ws');
    const socket = this.socket = new WebSocket(address);
    socket.binaryType = 'arraybuffer';
    let isFirst = true;
    socket.onmessage = ({data}) => {
      this.awaitMessage();
      if (data instanceof ArrayBuffer) return this.takeFrame(data);
      /** @type {Partial<State>} */
      const news = JSON.parse(data);
      if (news.error !== undefined) return this.lose(`The display says: ${news.error}.`, true);
      this.handlers.state(news, isFirst);
      isFirst = false;
    };
    socket.onclose = () => this.diagnose();
    this.awaitMessage();
  }

  /** @param {Action} action It is dropped while there is no connection. */
  send(action) {
    if (this.socket && this.socket.readyState === WebSocket.OPEN) {
      this.socket.send(JSON.stringify(action));
    }
  }

  /**
   * The server sends more only as frames reach the screen, so a slow or hidden page gets fewer.
   * @param {ArrayBuffer} frame
   */
  takeFrame(frame) {
    const socket = this.socket;
    this.pause = FIRST_PAUSE;
    this.handlers.frame(frame);
    requestAnimationFrame(() => {
      if (this.socket === socket) this.send({kind: 'shown'});
    });
  }

  awaitMessage() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.patience = Math.min(2 * this.patience, LONGEST_SILENCE);
      this.lose('The server has stopped answering.', false);
    }, this.patience);
  }

  /** A browser does not say why a WebSocket was refused, so this asks for the page again. */
  async diagnose() {
    const socket = this.socket;
    const cause = await fetch(location.href).then(
      (answer) => answer.ok ? 'The connection was closed.' : answer.text(),
      () => 'The server cannot be reached. Is trapeze share still running?');
    if (this.socket === socket) this.lose(cause, false);
  }

  /**
   * @param {string} cause
   * @param {boolean} wasTold Whether the server is there, and gave that cause.
   */
  lose(cause, wasTold) {
    this.close();
    this.timer = setTimeout(() => this.open(), this.pause);
    this.pause = Math.min(2 * this.pause, LONGEST_PAUSE);
    this.handlers.lost(cause, wasTold);
  }

  close() {
    clearTimeout(this.timer);
    if (!this.socket) return;
    this.socket.onmessage = this.socket.onclose = null;
    this.socket.close();
    this.socket = null;
  }
}
