// A rig as a peripheral of Renode: any chip on an I2C bus, with its control pins. docs/renode.md.
using System;
using System.Linq;
using System.Runtime.InteropServices;
using System.Text;
using Antmicro.Renode.Core;
using Antmicro.Renode.Exceptions;
using Antmicro.Renode.Logging;
using Antmicro.Renode.Peripherals.Timers;
using Antmicro.Renode.Time;

namespace Antmicro.Renode.Peripherals.I2C
{
    public class Linelock : II2CPeripheral, IGPIOReceiver, IDisposable
    {
        // `flags` are those of a rig. The outputs are brought up to date every `periodUs`.
        public Linelock(IMachine machine, string flags = "", uint periodUs = 64)
        {
            if(periodUs == 0)
            {
                throw new ConstructionException("periodUs must be 1 or more");
            }
            this.machine = machine;
            rig = Open(flags);
            chip = ll_rig_chip(rig);
            onDiagnostic = LogDiagnostic;
            ll_rig_on_diagnostic(rig, onDiagnostic, IntPtr.Zero);
            lastClock = Now();
            timer = new LimitTimer(machine.ClockSource, 1000000, this, "pins", periodUs,
                                   enabled: true, eventEnabled: true);
            timer.LimitReached += () => Use(() => { });
            DriveOutputs();
        }

        public GPIO INTREQ { get; } = new GPIO();
        public GPIO VSYNC { get; } = new GPIO();
        public GPIO FID { get; } = new GPIO();

        // The chip has its own reset pin, so the machine's reset only ends a transfer.
        public void Reset()
        {
            FinishTransmission();
            timer.Reset();
        }

        // 0 is RESETB, 1 is PDN and 2 is OEB.
        public void OnGPIO(int number, bool value)
        {
            if(number < 0 || number > 2)
            {
                this.Log(LogLevel.Error, "There is no input {0}: 0 is RESETB, 1 PDN, 2 OEB", number);
                return;
            }
            var pin = PinResetb << number;
            Use(() => ll_rig_set_pins(rig, ll_chip_inputs(chip) & ~pin | (value ? pin : 0)));
        }

        public void Write(byte[] data)
        {
            Use(() =>
            {
                if(direction != Direction.Write && data.Length > 0)
                {
                    subaddress = data[0];
                }
                if(Start(Direction.Write) && !data.All(each => ll_rig_send(rig, each)))
                {
                    Refuse("a byte");
                }
                if(HasWholeTransfers())
                {
                    Stop();
                }
            });
        }

        // Renode does not say whether more will be read, so each call ends with no acknowledge, and
        // the next one starts again at the chip's own pointer.
        public byte[] Read(int count = 1)
        {
            var ahead = HasWholeTransfers() ? BytesAhead : 0;
            var bytes = Enumerable.Repeat((byte)0xFF, count + ahead).ToArray();
            Use(() =>
            {
                var answers = count > 0 && Start(Direction.Read);
                for(var i = 0; answers && i < bytes.Length; i++)
                {
                    bytes[i] = i < count ? ll_rig_receive(rig, i + 1 < count)
                                         : ll_peek(chip, 1, (byte)(subaddress + i));
                }
                subaddress += (byte)count;
                Stop();
            });
            return bytes;
        }

        public void FinishTransmission()
        {
            Use(Stop);
        }

        // For the monitor: decoder Apply "--no-signal"
        public void Apply(string flags)
        {
            Use(() =>
            {
                if(ll_rig_apply(rig, flags) != 0)
                {
                    throw new RecoverableException(Marshal.PtrToStringAnsi(ll_rig_error(rig)));
                }
            });
        }

        // Completes the files, and gives the rig's exit status. The chip still answers afterwards.
        public int Finish()
        {
            var status = 0;
            Use(() =>
            {
                Stop();
                status = ll_rig_finish(rig);
                if(status != 0)
                {
                    this.Log(LogLevel.Error, "{0}", Marshal.PtrToStringAnsi(ll_rig_error(rig)));
                }
            });
            return status;
        }

        public void Dispose()
        {
            lock(gate)
            {
                if(rig != IntPtr.Zero)
                {
                    ll_rig_close(rig);
                }
                rig = IntPtr.Zero;
            }
        }

        private static IntPtr Open(string flags)
        {
            var error = new StringBuilder(512);
            try
            {
                var opened = ll_rig_open(flags, error, (UIntPtr)error.Capacity);
                return opened != IntPtr.Zero ? opened : throw new ConstructionException(error.ToString());
            }
            catch(DllNotFoundException)
            {
                throw new ConstructionException(Rig + " was not found; put its folder in LD_LIBRARY_PATH");
            }
        }

        private ulong Now()
        {
            return (ulong)machine.ClockSource.CurrentValue.TotalMicroseconds * ClocksPerUs;
        }

        // Lets the time since the last use pass, does the work, and shows the pins. Renode's
        // controllers take no time, so the bus's own comes on top of the machine's.
        private void Use(Action work)
        {
            if(!isInUse && machine.SystemBus.TryGetCurrentCPU(out var cpu))
            {
                isInUse = true; // the timer may come due in there, and call back
                cpu.SyncTime();
                isInUse = false;
            }
            var now = Now();
            lock(gate)
            {
                if(rig == IntPtr.Zero)
                {
                    return;
                }
                ll_rig_run(rig, now > lastClock ? now - lastClock : 0);
                lastClock = now;
                work();
            }
            DriveOutputs();
        }

        // The board has a pull-up on INTREQ.
        private void DriveOutputs()
        {
            ulong pins;
            lock(gate)
            {
                pins = rig != IntPtr.Zero ? ll_next_pins(chip, 1) : PinIntreq;
            }
            INTREQ.Set((pins & (PinIntreq | PinIntreq << FloatsShift)) != 0);
            VSYNC.Set((pins & PinVsync) != 0);
            FID.Set((pins & PinFid) != 0);
        }

        // This controller never says that a transfer has ended, and asks only once for each read.
        private bool HasWholeTransfers()
        {
            return machine.GetParentPeripherals(this).Any(parent => parent.GetType().Name == "STM32F4_I2C");
        }

        private bool Start(Direction wanted)
        {
            if(direction != wanted)
            {
                direction = wanted;
                isRefused = false;
                if(!ll_rig_start(rig, ll_chip_address(chip), (int)wanted))
                {
                    Refuse("its address");
                }
            }
            return !isRefused;
        }

        private void Refuse(string what)
        {
            isRefused = true;
            this.Log(LogLevel.Warning, "The chip did not acknowledge {0}, and Renode cannot tell the firmware", what);
        }

        private void Stop()
        {
            ll_rig_stop(rig);
            direction = Direction.None;
        }

        private void LogDiagnostic(IntPtr user, ref Diagnostic diagnostic)
        {
            this.Log(diagnostic.Kind == DriverError ? LogLevel.Warning : LogLevel.Info, "{0}: {1}",
                     Marshal.PtrToStringAnsi(diagnostic.Id), Marshal.PtrToStringAnsi(diagnostic.Text));
        }

        private readonly IMachine machine;
        private readonly LimitTimer timer;
        private readonly DiagnosticCallback onDiagnostic; // kept from the garbage collector
        private readonly object gate = new object();
        private readonly IntPtr chip;
        private IntPtr rig;
        private ulong lastClock;
        private Direction direction = Direction.None;
        private bool isRefused, isInUse;
        private byte subaddress;

        private const int BytesAhead = 255;

        // From <linelock/rig.h> and the headers that it includes.
        private const string Rig = "liblinelock-rig.so.1", Library = "liblinelock.so.1";
        private const ulong ClocksPerUs = 27;
        private const ulong PinVsync = 1UL << 17, PinFid = 1UL << 18, PinIntreq = 1UL << 20, PinResetb = 1UL << 50;
        private const int FloatsShift = 16, DriverError = 0;

        private enum Direction { Write, Read, None }

        [StructLayout(LayoutKind.Sequential)]
        private struct Diagnostic
        {
            public IntPtr Size, Id;
            public int Kind;
            public IntPtr Chip;
            public uint Channel;
            public ulong Clock, Frame, FieldLineAndClock;
            public IntPtr Text;
        }

        private delegate void DiagnosticCallback(IntPtr user, ref Diagnostic diagnostic);

        [DllImport(Rig)] private static extern IntPtr ll_rig_open(string flags, StringBuilder error, UIntPtr errorBytes);
        [DllImport(Rig)] private static extern int ll_rig_finish(IntPtr rig);
        [DllImport(Rig)] private static extern int ll_rig_close(IntPtr rig);
        [DllImport(Rig)] private static extern IntPtr ll_rig_error(IntPtr rig);
        [DllImport(Rig)] private static extern IntPtr ll_rig_chip(IntPtr rig);
        [DllImport(Rig)] private static extern void ll_rig_run(IntPtr rig, ulong clocks);
        [DllImport(Rig)] private static extern void ll_rig_set_pins(IntPtr rig, ulong pins);
        [DllImport(Rig)] private static extern int ll_rig_apply(IntPtr rig, string flags);
        [DllImport(Rig)] private static extern void ll_rig_on_diagnostic(IntPtr rig, DiagnosticCallback callback, IntPtr user);
        [DllImport(Rig)] [return: MarshalAs(UnmanagedType.I1)] private static extern bool ll_rig_start(IntPtr rig, byte address, int direction);
        [DllImport(Rig)] [return: MarshalAs(UnmanagedType.I1)] private static extern bool ll_rig_send(IntPtr rig, byte value);
        [DllImport(Rig)] private static extern byte ll_rig_receive(IntPtr rig, [MarshalAs(UnmanagedType.I1)] bool acknowledges);
        [DllImport(Rig)] private static extern void ll_rig_stop(IntPtr rig);
        [DllImport(Library)] private static extern byte ll_chip_address(IntPtr chip);
        [DllImport(Library)] private static extern ulong ll_chip_inputs(IntPtr chip);
        [DllImport(Library)] private static extern ulong ll_next_pins(IntPtr chip, uint channel);
        [DllImport(Library)] private static extern byte ll_peek(IntPtr chip, uint channel, byte subaddress);
    }
}
