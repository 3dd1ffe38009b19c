// The connection over which frames come. Where it cannot be had, as behind a strict proxy, every answer is null.

const RETRY_MS = 10000;

/** @type {{socket: WebSocket, open: Promise<unknown>, waiting: ((answer: Loose) => void)[]} | undefined} */
let line;
let failed = -RETRY_MS;

function connect() {
  const address = new URL("ocp-frames", document.baseURI);
  const socket = new WebSocket(address.href.replace(/^http/, "ws"));
  /** @type {((answer: Loose) => void)[]} */
  const waiting = [];
  const open = new Promise((resolve) => socket.addEventListener("open", resolve));
  socket.onmessage = ({ data }) => waiting.shift()?.(JSON.parse(data));
  socket.onclose = ({ wasClean }) => {
    line = undefined;
    if (!wasClean) failed = performance.now();
    for (const resolve of waiting) resolve(null);
  };
  return { socket, open, waiting };
}

/** Opens the connection ahead of need, which saves a drag two round trips. */
export function warmUp() {
  if (performance.now() - failed >= RETRY_MS) line ??= connect();
  return line;
}

/** The server answers in the order of asking. @param {object} request @returns {Promise<Loose>} */
export function ask(request) {
  return new Promise((resolve) => {
    const usable = warmUp();
    if (!usable) return resolve(null);
    const { socket, open, waiting } = usable;
    waiting.push(resolve);
    open.then(() => socket.send(JSON.stringify(request)));
  }).catch(() => null);
}
