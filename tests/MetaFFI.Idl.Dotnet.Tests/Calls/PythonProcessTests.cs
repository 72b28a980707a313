namespace MetaFFI.Idl.Dotnet.Tests.Calls;

/// <summary>What Python does to a process that calls .NET through stubs: finalizers, signals and its exit.</summary>
public sealed class PythonProcessTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [NeedsFact("python3")]
    public void An_integer_boxes_as_its_literal_and_bytes_are_bytes() => Run("""
        print(*[n.Dotnet_TypeName(each) for each in (5, 3_000_000_000, 5_000_000_000, [1, 2], [7] * 40, b"", b"a")])
        print(n.Dotnet_TypeName(n.Dotnet_New("long", [5])))
        """).Should().Be("int uint long int[] int[] byte[] byte[]\nlong\n");

    [NeedsFact("python3")]
    public void An_argument_that_cannot_cross_is_named_with_its_place() => Run("""
        try:
            n.Dotnet_CallStatic("System.Console", "WriteLine", ["{0}", {"a": 1}])
        except RuntimeError as error:
            print(error)
        """).Should().Contain("parameter 'arguments': item 1: a Python dict cannot cross");

    [NeedsFact("python3")]
    public void A_finalizer_that_calls_dotnet_leaves_the_result_that_is_being_read() => Run("""
        import gc
        class Cycle:
            def __init__(self):
                self.me = self
            def __del__(self):
                if reading:
                    n.Dotnet_Text(12345), Cycle()
        words = [f"word{i}" for i in range(5000)]
        reading = True
        Cycle(), gc.set_threshold(5, 1, 1)
        split = n.Dotnet_Call(" ".join(words), "Split", [" "])
        reading = False
        print(split == words)
        """).Should().Be("True\n");

    [NeedsFact("python3")]
    public void Ctrl_c_ends_a_wait() => Run("""
        import os, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        never = n.Dotnet_CallStatic("System.Threading.Tasks.Task", "Delay", [-1])
        try:
            threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
            n.Dotnet_Await(never)
        except (RuntimeError, KeyboardInterrupt) as error:
            print(repr(error))
        """).Should().Contain("KeyboardInterrupt");

    [NeedsFact("python3")]
    public void The_exit_survives_a_callback_that_never_returns() => Run("""
        import threading, time
        started = threading.Event()
        def loop():
            started.set()
            while True:
                time.sleep(0.001)
        class Slow:
            def __del__(self, sleep=time.sleep):
                sleep(0.2)
        sys.last_to_go = Slow()
        n.Process_CallForEver_Action(loop)
        print(started.wait())
        """).Should().Be("True\n");

    [NeedsFact("python3")]
    public void Both_kinds_of_exit_handler_can_call_back_from_other_threads() => Run("""
        import atexit
        atexit.register(lambda: print(n.Dotnet_CallStatic("Calls.Callbacks", "OnThePool", [lambda value: value + 1, 41])))
        n.Process_AtExit_Action(lambda: print("flushed"))
        """).Should().Be("42\nflushed\n");

    private string Run(string code)
    {
        string script = _folder.Write("script.py", $"import sys\nfrom bind import bind\nn = bind(sys.argv[1])\n{code}\n");
        return PythonHost.WithStandIn(script, _folder.Path, Places.Fixture("Calls")).Succeeded().Output;
    }
}
