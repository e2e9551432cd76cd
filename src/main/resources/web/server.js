// The page's connection to the dashboard's server.
/* exported Server */
"use strict";

class Server {
  connected = false;

  /** `askToken` resolves to a token when the server wants one. */
  constructor(askToken) {
    this.askToken = askToken;
    this.token = sessionStorage.getItem("token") ?? "";
  }

  get headers() {
    return this.token ? { Authorization: `Bearer ${encodeURI(this.token)}` } : {};
  }

  /** Streams for ever. Each connection starts with all that the server knows, so `onStart` should forget the rest. */
  async listen(onStart, onMessage) {
    for (;;) {
      try {
        await this.readStream(onStart, onMessage);
      } catch (error) {
        console.info("The stream ended:", error.message);
      }
      this.connected = false;
      await new Promise((resolve) => setTimeout(resolve, 500));
    }
  }

  async readStream(onStart, onMessage) {
    // The server writes ten times a second, so silence means a dead link that nobody has reported.
    const abort = new AbortController();
    let watchdog = setTimeout(() => abort.abort(), 5000);
    const response = await fetch("stream", { headers: this.headers, signal: abort.signal });
    if (response.status === 401) {
      this.token = await this.askToken();
      sessionStorage.setItem("token", this.token);
    }
    if (!response.ok) return;
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let unfinished = "";
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      clearTimeout(watchdog);
      watchdog = setTimeout(() => abort.abort(), 5000);
      const lines = (unfinished + chunk.value).split("\n");
      unfinished = lines.pop();
      for (const line of lines) {
        if (!this.connected) onStart();
        this.connected = true;
        JSON.parse(line).forEach((message) => onMessage(...message));
      }
    }
  }

  /** Resolves once the broker has the command. */
  async send(command) {
    const headers = { ...this.headers, "Content-Type": "application/json" };
    const response = await fetch("command", {
      method: "POST",
      headers,
      body: JSON.stringify(command),
      signal: AbortSignal.timeout(6000),
    });
    if (!response.ok) throw new Error(await response.text());
  }
}
