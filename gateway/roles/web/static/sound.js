// Two tones, repeated for as long as something needs a person.
const REPEAT_MS = 10_000;

let audio;
let last = -Infinity;

export function state() {
  if (!localStorage.sound) return "off";
  audio ??= new AudioContext();
  return audio.state === "running" ? "on" : "blocked"; // A browser wants a click or a key first.
}

export async function toggle() {
  if (localStorage.sound) return localStorage.removeItem("sound");
  localStorage.sound = "on";
  await unblock();
  play();
}

export const unblock = () => state() === "blocked" && audio.resume();

export function ring(atOnce) {
  if (state() === "on" && (atOnce || performance.now() - last > REPEAT_MS)) play();
}

function play() {
  last = performance.now();
  [880, 660, 880, 660].forEach((frequency, index) => {
    const tone = new OscillatorNode(audio, { frequency, type: "triangle" });
    tone.connect(new GainNode(audio, { gain: 0.4 })).connect(audio.destination);
    tone.start(audio.currentTime + index * 0.22);
    tone.stop(audio.currentTime + index * 0.22 + 0.18);
  });
}
