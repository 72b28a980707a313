using System.Globalization;
using System.Text.Json.Nodes;

namespace MetaFFI.Idl.Dotnet.Harness.Benchmarking;

/// <summary>Prints the tables for the runtime plugin.</summary>
internal static class CallBenchmark
{
    private const int Rounds = 21;

    private static readonly string[] TypesByBit =
        "float64 float32 int8 int16 int32 int64 uint8 uint16 uint32 uint64 bool - string8 - - handle - - - - - - any".Split(' ');

    private static string Fixture => Places.Fixture("Calls");

    private static string Config => Places.Artifact("native/MetaFFI.Runtime.Dotnet.runtimeconfig.json");

    private static string Nethost => Places.RuntimePlugin.Replace("xllr.dotnet", "libnethost", StringComparison.Ordinal);

    private static string Pythonnet =>
        Directory.GetFiles(Path.Join(Places.Packages, "pythonnet/3.2.1/lib"), "Python.Runtime.dll", SearchOption.AllDirectories).Order().First();

    public static void FromPackage()
    {
        using var folder = new ScratchFolder();
        string[] Command(string way, string task) =>
        [
            "env", "-u", "PYTHONDONTWRITEBYTECODE", $"PYTHONPYCACHEPREFIX={folder.Path}", Places.Artifact("venv/bin/python"),
            Path.Join(Places.Root, "tests/Host/package_bench.py"), way, task, Fixture, Pythonnet, Config, Nethost,
        ];
        (Dictionary<string, double[]> ours, Dictionary<string, double[]> theirs) = (RowsOf(Command("package", "rows")), RowsOf(Command("pythonnet", "rows")));
        Measurement[] starts = Measurement.InTurn(Rounds, new Contender(Command("package", "start")), new Contender(Command("pythonnet", "start")));
        (string Work, string Name)[] rows =
        [
            ("static `Add(int, int)`", "static"), ("a method", "method"), ("one of eight overloads", "overloaded"),
            ("100 characters in and out", "text"), ("a property", "property"), ("creating and releasing an object", "create"),
            ("an item of a list", "item"), ("a callback", "callback"), ("a call to an override", "override"), ("1 MB of bytes in", "bytes"),
        ];
        Table.Header("From Python", "The package", "pythonnet 3.2.1", "Times as fast");
        foreach ((string work, string name) in rows)
        {
            Table.Row(work, Time(ours[name][0]), Time(theirs[name][0]), Table.Times(theirs[name][0] / ours[name][0]));
        }

        Table.Row("start to first result", $"{starts[0]}", $"{starts[1]}", Table.Times(starts[1].Milliseconds / starts[0].Milliseconds));
        Console.WriteLine();
        Table.Header("From Python", "8 bytes", "1 MB");
        Table.Row("a buffer as a span", Time(ours["small_span"][0]), Time(ours["large_span"][0]));
        Table.Row("an array as a buffer", Time(ours["small_view"][0]), Time(ours["large_view"][0]));
    }

    public static void FromC()
    {
        using var folder = new ScratchFolder();
        string[] host = [Places.Artifact("host/call_bench"), Places.RuntimePlugin, Fixture];
        Dictionary<string, double[]> rows = RowsOf([.. host, "rows"]);
        Table.Header("Work", "Time", "Beside", "Its time", "Ratio");
        Row("static `Add(int, int)`", "add", "a bare pointer");
        Row("a property of a handle", "balance", "a bare pointer");
        Row("a 100-byte string in and out", "text", "a bare pointer that converts it");
        Row("1 MB of bytes in", "take_bytes", "allocating and copying once");
        Row("1 MB of bytes out", "give_bytes", "the same");
        Row("100,000 doubles in", "take_doubles", "the same");
        Row("100,000 doubles out", "give_doubles", "the same");
        Row("`Dotnet_Call`", "dynamic", "the typed call");
        Row("`Dotnet_Items` of 100,000 doubles", "items", "an array result");
        double[] threads = rows["threads"];
        Table.Row("`Add` on two threads", Time(threads[0]), "one thread", Time(threads[1]), Table.Times(threads[1] / threads[0]));

        string[] paths = PathsOfCoreLib();
        Measurement[] starts = Measurement.InTurn(
            Rounds,
            new Contender([Places.Artifact("host/bare_host"), Nethost, Config, Fixture]),
            new Contender([.. host, "start"]),
            new Contender([.. host, "load", Places.CoreLib, folder.Write("paths", string.Join('\n', paths))]));
        Table.Row("process start to first result", $"{starts[1]}", "a minimal hostfxr host", $"{starts[0]}", Ratio(1, 0));
        Table.Row($"that, and loading CoreLib's {paths.Length:N0} functions", $"{starts[2]}", "that start", $"{starts[1]}", Ratio(2, 1));

        string Ratio(int ours, int other) => Table.Times(starts[ours].Milliseconds / starts[other].Milliseconds);

        void Row(string work, string name, string beside) =>
            Table.Row(work, Time(rows[name][0]), beside, Time(rows[name][1]), Table.Times(rows[name][0] / rows[name][1]));
    }

    public static void FromPython()
    {
        if (Environment.GetEnvironmentVariable("METAFFI_TEST_HOME") is not { Length: > 0 } home)
        {
            Console.WriteLine("The rows for Python need METAFFI_TEST_HOME to name an installation of MetaFFI with this plugin.");
            return;
        }

        using var folder = new ScratchFolder();
        string python = Measurement.OutputOf(["python3", "-c", "import sys; print(sys.executable)"]).Trim();
        string[] Command(string way, string task) =>
        [
            "env", "-C", folder.Path, "-u", "PYTHONDONTWRITEBYTECODE", $"METAFFI_HOME={home}", $"PATH={home}:{Environment.GetEnvironmentVariable("PATH")}",
            $"PYTHONPATH={Path.Join(Places.Root, "tests/QuickStarts/python")}:{Environment.GetEnvironmentVariable("PYTHONPATH")}",
            $"PYTHONPYCACHEPREFIX={folder.Path}", python, Path.Join(Places.Root, "tests/Host/python_bench.py"), way, task, Fixture, Pythonnet, Config, Nethost,
        ];
        (Dictionary<string, double[]> ours, Dictionary<string, double[]> theirs) = (RowsOf(Command("stubs", "rows")), RowsOf(Command("pythonnet", "rows")));
        Measurement[] starts = Measurement.InTurn(Rounds, new Contender(Command("stubs", "start")), new Contender(Command("pythonnet", "start")));
        Table.Header("From Python", "Stubs", "pythonnet 3.2.1", "Ratio");
        Faster("1 MB of bytes in", "take_bytes");
        Faster("100,000 doubles out, as a list", "give_doubles");
        Table.Row("start to first result", $"{starts[0]}", $"{starts[1]}", Table.Times(starts[1].Milliseconds / starts[0].Milliseconds) + " faster");
        ItsTime("100,000 doubles in", "take_doubles");
        ItsTime("`Add(int, int)`", "add");
        ItsTime("a 100-byte string in and out", "text");
        Table.Row("`Dotnet_CallStatic` for that `Add`", Time(ours["dynamic"][0]), "", Table.Times(ours["dynamic"][0] / ours["add"][0]) + " the typed call");

        void Faster(string work, string name) =>
            Table.Row(work, Time(ours[name][0]), Time(theirs[name][0]), Table.Times(theirs[name][0] / ours[name][0]) + " faster");

        void ItsTime(string work, string name) =>
            Table.Row(work, Time(ours[name][0]), Time(theirs[name][0]), Table.Times(ours[name][0] / theirs[name][0]) + " its time");
    }

    private static string Time(double nanoseconds) => nanoseconds switch
    {
        < 100 => $"{nanoseconds:F1} ns",
        < 10_000 => $"{nanoseconds:N0} ns",
        _ => $"{nanoseconds / 1000:N0} µs",
    };

    private static Dictionary<string, double[]> RowsOf(string[] command) => Measurement.OutputOf(command)
        .Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(','))
        .ToDictionary(cells => cells[0], cells => Array.ConvertAll(cells[1..], cell => double.Parse(cell, CultureInfo.InvariantCulture)));

    private static string[] PathsOfCoreLib()
    {
        JsonNode idl = JsonNode.Parse(Measurement.OutputOf([Places.CommandLine, "extract", Places.CoreLib, "--layout", "flat"]))!;
        return [..
            from module in idl["modules"]!.AsArray()
            from function in module!["functions"]!.AsArray()
            let path = function!["entity_path"]!.AsObject().Select(pair => $"{pair.Key}={pair.Value}").Append("metaffi_guest_lib=CoreLib")
            select $"{Types(function["parameters"]!)}\t{Types(function["return_values"]!)}\t{string.Join(',', path)}"];

        static string Types(JsonNode arguments) => string.Join(' ', arguments.AsArray().Select(each => ((string)each!["type"]!).Split('_'))
            .Select(name => (1L << Array.IndexOf(TypesByBit, name[0])) | (name.Length > 1 ? 1L << 16 : 0)));
    }
}
