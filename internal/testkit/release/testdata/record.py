"""Stores what a released program writes and says.

Usage, in an empty folder: python3 record.py PROGRAM
"""

import os
import pty
import re
import select
import subprocess
import sys
import time
import tty
import wave
from pathlib import Path

PROGRAM = sys.argv[1]

# The file that keeps each command's standard output.
OUTPUTS = {
    "run.csv": "run clip.wav",
    "run-log.csv": "run emulator.lab",
    "pitch.csv": "pitch clip.wav",
    "pitch-sift-fixed.csv": "pitch --algo sift-fixed clip.wav",
    "marks.csv": "pitch --algo area --marks clip.wav",
    "compare.csv": "compare --csv - --frames 20",
    "compare.json": "compare --json --frames 40",
    "compare-many.json": "compare --json clip.wav model.wav",
    "compare-wrong.json": "compare --json --firmware wrong.asm clip.wav",
    "model.json": "model --json clip.wav",
    "model-all.json": "model --json --method all short.wav",
    "params.jsonl": "model --params - short.wav",
    **{f"{log}.{form}": f"session export --format {form} {log}.lab" for log in ("emulator", "link", "text") for form in ("csv", "jsonl")},
}


def lab(line: str, *more: str) -> str:
    done = subprocess.run([PROGRAM, *line.split(), *more], stdout=subprocess.PIPE, text=True)
    if done.returncode > 1:
        sys.exit(f"{line} failed")
    return done.stdout


def flags(command: str) -> str:
    text = lab(command, "--help")
    lines = [f"lab7720 {command}".strip(), *re.findall(r"(?m)^ +(?:-\w, )?--[\w-]+(?: \S+)?", text)]
    listed = text.partition("Available Commands:\n")[2].partition("\n\n")[0]
    names = [line.split()[0] for line in listed.splitlines()]
    return "\n".join(lines) + "\n\n" + "".join(flags(f"{command} {name}".strip()) for name in names if name != "help")


def cut(source: str, name: str, first: int, samples: int) -> None:
    with wave.open(source) as whole, wave.open(name, "wb") as part:
        part.setparams(whole.getparams())
        whole.setpos(first)
        part.writeframes(whole.readframes(samples))


def plug() -> int:
    """Makes the port "tty", and returns the device's end."""
    device, port = pty.openpty()
    tty.setraw(port)
    Path("tty").unlink(missing_ok=True)
    os.symlink(os.ttyname(port), "tty")
    return device


def overhear(line: str) -> None:
    """Runs a host against `serve`, and keeps the bytes that each sends."""
    server = subprocess.Popen([PROGRAM, "serve", "--pty", "board"])
    while not os.path.exists("board"):
        time.sleep(0.01)
    to_host, to_device = plug(), os.open("board", os.O_RDWR | os.O_NOCTTY)
    heard = {to_host: b"", to_device: b""}
    host = subprocess.Popen([PROGRAM, *line.split()], stdout=subprocess.DEVNULL)
    while host.poll() is None:
        for end in select.select(list(heard), [], [], 0.1)[0]:
            data = os.read(end, 4096)
            heard[end] += data
            os.write(to_device if end == to_host else to_host, data)
    server.terminate()
    server.wait()
    Path("link-host.bin").write_bytes(heard[to_host])
    Path("link-device.bin").write_bytes(heard[to_device])


Path("flags.txt").write_text(flags("").strip() + "\n")
lab("firmware .")
lab("asm sift.asm -o sift.rom")
lab("asm sift.asm -o sift.hex")
lab("asm --cpu z80 host.asm -o host.hex")
Path("wrong.asm").write_text(Path("sift.asm").read_text().replace("@B,BIAS", "@B,BIAS+1"))

lab("run --record demo.lab")
lab("session export demo.lab -o demo.wav")
cut("demo.wav", "clip.wav", 28 * 128, 32 * 128)
cut("demo.wav", "short.wav", 28 * 128, 8 * 160)
lab("model short.wav model.wav")

edits = ["goto frame 8", "note before the edit", "break sift.asm:611", "continue", "set b = 32767", "delete", "goto frame 20", "note after the edit", "continue"]
lab("debug clip.wav --record emulator.lab", *(word for edit in edits for word in ("-e", edit)))
overhear("run --port tty --record link.lab emulator.lab")
os.write(plug(), b"f0=123.4\nlow battery\nf0=0\nf0=200\n")
lab("run --port tty --protocol text --frames 3 --record text.lab")
lab("session export emulator.lab -o emulator.wav")

for name, line in OUTPUTS.items():
    Path(name).write_text(lab(line))
Path("outputs.txt").write_text("".join(f"{name} {line}\n" for name, line in OUTPUTS.items()))
for name in ("tty", "demo.lab", "wrong.asm"):
    os.remove(name)
