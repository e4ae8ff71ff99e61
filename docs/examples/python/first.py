"""Sets a chip up, takes a frame, reads a caption and pulls the plug."""
import linelock

with linelock.Rig(chip="tvp5150am1", standard="ntsc", vbi="cc=Hello") as rig:
    print("device", rig.read(0x80, 2).hex())

    rig.wait_for_lock()
    rig.write(0x03, 0x09)  # drive the data port and the clock
    frame = rig.next_frame()
    print("a frame of", frame.y.shape, "whose second bar is", frame.rgb()[100, 130].tolist())

    rig.apply(use=["slice-start", "slice-cc-525"])
    rig.connect("ntsc", vbi="cc=Hello")
    rig.run(frames=30)
    pairs = [packet.data for packet in rig.packets() if packet.line == 21 and packet.data[0] & 0x60]
    print("the caption begins", bytes(byte & 0x7F for byte in b"".join(pairs))[:5].decode())

    rig.fault("signal-loss", frames=3)
    rig.run(frames=1)
    print("vertical lock without a signal:", rig.registers["VERTICAL_LOCK"])
    rig.check()
