// Tones, repeated for as long as something needs a person.
const REPEAT_MS = 10_000;
const TUNES = { alert: [880, 660, 880, 660], queue: [523, 659, 784] };

let audio;
let last = -Infinity;

export function state() {
  if (localStorage.muted) return "off";
  audio ??= new AudioContext();
  return audio.state === "running" ? "on" : "blocked"; // A browser wants a click or a key first.
}

// `shown` is what the button said: the click itself may have unblocked the sound since.
export async function toggle(shown) {
  if (shown === "on") return localStorage.setItem("muted", "yes");
  localStorage.removeItem("muted");
  await unblock();
  play("alert");
}

export const unblock = () => state() === "blocked" && audio.resume();

export function ring(tune, atOnce) {
  if (state() === "on" && (atOnce || performance.now() - last > REPEAT_MS)) play(tune);
}

function play(tune) {
  last = performance.now();
  TUNES[tune].forEach((frequency, index) => {
    const tone = new OscillatorNode(audio, { frequency, type: "triangle" });
    tone.connect(new GainNode(audio, { gain: 0.4 })).connect(audio.destination);
    tone.start(audio.currentTime + index * 0.22);
    tone.stop(audio.currentTime + index * 0.22 + 0.18);
  });
}
