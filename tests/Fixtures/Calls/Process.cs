using System.Globalization;
using System.Runtime.InteropServices;

namespace Calls;

/// <summary>What libraries do to the process that they run in.</summary>
public static class Process
{
    public static void ThrowOnThePool() => ThrowOn(work => ThreadPool.QueueUserWorkItem(_ => work()));

    public static void ThrowOnAThread() => ThrowOn(work => new Thread(work.Invoke).Start());

    /// <summary>Threads that never end, and never stop allocating.</summary>
    public static void StartThreads()
    {
        new Thread(() => Thread.Sleep(Timeout.Infinite)).Start();
        new Thread(Churn).Start();
        Task.Run(Churn);
    }

    public static void CallForEver(Action action) => Task.Run(() =>
    {
        while (true)
        {
            action();
        }
    });

    public static void UseTheConsole() => Console.Out.Flush();

    public static int FollowNull() => NullText()!.Length;

    public static int CatchNulls(int count)
    {
        string? text = NullText();
        int caught = 0;
        for (int i = 0; i < count; i++)
        {
            try
            {
                caught += text!.Length;
            }
            catch (NullReferenceException)
            {
                caught++;
            }
        }

        return caught;
    }

    public static int Ask(Func<int> answer) => answer();

    public static void AtExit(Action action) => AppDomain.CurrentDomain.ProcessExit += (_, _) => action();

    public static void FlushAtExit() => AtExit(() => Console.Error.WriteLine("flushed"));

    public static void HangAtExit() => AtExit(() => Thread.Sleep(Timeout.Infinite));

    public static void FlushAndExit()
    {
        FlushAtExit();
        Environment.Exit(3);
    }

    public static string BaseDirectory() => AppContext.BaseDirectory;

    public static string Setting() => AppContext.GetData("Calls.Setting") as string ?? "unset";

    public static string InFrench() => 1.5.ToString(new CultureInfo("fr-FR"));

    public static void Collect()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
    }

    /// <summary>Ends only once another thread of the host has made the file.</summary>
    public static bool WaitFor(string path)
    {
        File.WriteAllText(path + ".waiting", "");
        return SpinWait.SpinUntil(() => File.Exists(path), TimeSpan.FromSeconds(30));
    }

    private static string? NullText() => Environment.GetEnvironmentVariable("NO_SUCH_VARIABLE_OF_THE_TESTS");

    private static void ThrowOn(Action<Action> start)
    {
        using var thrown = new ManualResetEventSlim();
        AppDomain.CurrentDomain.FirstChanceException += (_, _) => thrown.Set();
        start(() => throw new Exception("thrown in the background"));
        thrown.Wait();
        Thread.Sleep(1000);
    }

    private static void Churn()
    {
        while (true)
        {
            GC.KeepAlive(new byte[1000]);
        }
    }
}

/// <summary>The work of the benchmark, as plain members and as the bare pointers that they are compared with.</summary>
public static unsafe class Work
{
    private static readonly byte[] Megabyte = new byte[1_000_000];
    private static readonly double[] Reals = new double[100_000];
    private static readonly Account Fixed = new("bench");

    public static int Add(int a, int b) => a + b;

    public static int TakeBytes(byte[] bytes) => bytes.Length;

    public static byte[] GiveBytes() => Megabyte;

    public static int TakeDoubles(double[] reals) => reals.Length;

    public static double[] GiveDoubles() => Reals;

    public static List<double> ListOfDoubles() => [.. Reals];

    public static long AddressOf(string name) => name switch
    {
        "add" => (long)(delegate* unmanaged<int, int, int>)&BareAdd,
        "balance" => (long)(delegate* unmanaged<int>)&BareBalance,
        "text" => (long)(delegate* unmanaged<nint, nint>)&BareText,
        "take_bytes" => (long)(delegate* unmanaged<byte*, int, int>)&BareTakeBytes,
        "take_doubles" => (long)(delegate* unmanaged<double*, int, int>)&BareTakeDoubles,
        "give_bytes" => (long)(delegate* unmanaged<void*>)&BareGiveBytes,
        _ => (long)(delegate* unmanaged<void*>)&BareGiveDoubles,
    };

    [UnmanagedCallersOnly]
    public static int BareAdd(int a, int b) => a + b;

    [UnmanagedCallersOnly]
    private static int BareBalance() => Fixed.Balance;

    [UnmanagedCallersOnly]
    private static nint BareText(nint text) => Marshal.StringToCoTaskMemUTF8(Echo.Text(Marshal.PtrToStringUTF8(text)));

    [UnmanagedCallersOnly]
    private static int BareTakeBytes(byte* bytes, int count) => TakeBytes(new ReadOnlySpan<byte>(bytes, count).ToArray());

    [UnmanagedCallersOnly]
    private static int BareTakeDoubles(double* reals, int count) => TakeDoubles(new ReadOnlySpan<double>(reals, count).ToArray());

    [UnmanagedCallersOnly]
    private static void* BareGiveBytes() => Copy<byte>(Megabyte);

    [UnmanagedCallersOnly]
    private static void* BareGiveDoubles() => Copy<double>(Reals);

    private static void* Copy<T>(ReadOnlySpan<T> items) where T : unmanaged
    {
        void* copy = NativeMemory.Alloc((nuint)items.Length, (nuint)sizeof(T));
        items.CopyTo(new Span<T>(copy, items.Length));
        return copy;
    }
}
