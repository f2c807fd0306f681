// Carries every request of the page to the handler. Nothing else in the page may use the network.
// In the single file, ../onefile/transport.js takes this module's place.

const NO_ANSWER = "the server does not answer; is isopeak serve still running?";

/**
 * @typedef {object} Sending
 * @property {Blob | string} [body] with one, the request is a POST
 * @property {AbortSignal} [signal]
 * @property {(share: number) => void} [onSent] is told how much of the body the handler has taken
 */

/** @param {XMLHttpRequest} request */
function responseOf(request) {
  const lines = request.getAllResponseHeaders().trim().split("\r\n");
  const headers = new Headers();
  for (const line of lines) headers.append(line.slice(0, line.indexOf(":")), line.slice(line.indexOf(":") + 1));
  return new Response(request.response, { status: request.status, headers });
}

/**
 * Gives the answer, whatever its status. XMLHttpRequest serves, as fetch does not say how much it has sent.
 * @param {string} address relative to the page
 * @param {Sending} sending
 * @returns {Promise<Response>}
 */
export function send(address, { body, signal, onSent } = {}) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const request = new XMLHttpRequest();
    signal?.addEventListener("abort", () => request.abort());
    if (onSent) request.upload.onprogress = ({ loaded, total }) => onSent(loaded / total);
    request.onload = () => resolve(responseOf(request));
    request.onabort = () => reject(signal?.reason);
    request.onerror = () => reject(new Error(body instanceof File ? `the file has changed, or ${NO_ANSWER}` : NO_ANSWER));
    request.open(body === undefined ? "GET" : "POST", address);
    request.responseType = "blob";
    request.send(body);
  });
}
