using System.Diagnostics;
using MetaFFI.Idl.Dotnet.Harness.HandBuilt;

namespace MetaFFI.Idl.Dotnet.Harness.Benchmarking;

/// <summary>Prints the tables of docs/performance.md.</summary>
internal static class Benchmark
{
    private const int Rounds = 11;

    private static string Host => Places.Artifact("host/host");

    public static int Run(string[] parts)
    {
        (string Name, Action Print)[] all = [("speed", Speed), ("growth", Growth), ("refusals", Refusals)];
        if (parts.Except(all.Select(part => part.Name)).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine($"unknown part '{unknown}'; the parts are {string.Join(", ", all.Select(part => part.Name))}");
            return 2;
        }

        foreach ((_, Action print) in all.Where(part => parts.Length == 0 || parts.Contains(part.Name)))
        {
            print();
            Console.WriteLine();
        }

        return 0;
    }

    private static void Speed()
    {
        (string Name, string File, double Target, double TargetWithDocs)[] inputs =
        [
            ("Newtonsoft.Json", Places.Newtonsoft, 0, 5),
            ("System.Private.CoreLib", Places.CoreLib, 4, 0),
            ("AWSSDK.EC2", Path.Join(Places.Packages, "awssdk.ec2/4.1.4/lib/net10.0/AWSSDK.EC2.dll"), 3, 1.5),
            ("Microsoft.Graph", Path.Join(Places.Packages, "microsoft.graph/6.10.0/lib/net10.0/Microsoft.Graph.dll"), 3, 1.5),
        ];
        Console.WriteLine($"Medians of {Rounds} runs on {Environment.ProcessorCount} cores. The peers do much less: methods, fields, parameter names and types, attribute counts.\n");
        Header("Input", "Options", "Ours", "Cecil", "MetadataLoadContext", "Ratio", "Target", "Output", "Our peak", "Allowed", "Peers' lower peak");
        foreach ((string name, string file, double target, double targetWithDocs) in inputs)
        {
            (string Options, double Target)[] rows = [.. new[] { ("docs=false", target), ("docs=true", targetWithDocs) }.Where(row => row.Item2 > 0), ("docs=false,layout=flat", 0)];
            Measurement[] results = Measurement.InTurn(Rounds, [Peer("CecilPeer", file), Peer("LoadContextPeer", file), .. rows.Select(row => new Contender([Host, file], row.Options))]);
            foreach (((string options, double wanted), Measurement ours) in rows.Zip(results[2..]))
            {
                double output = OutputMegabytes(file, options);
                double input = (new FileInfo(file).Length + (options == "docs=true" ? new FileInfo(Path.ChangeExtension(file, ".xml")).Length : 0)) / 1e6;
                double ratio = Math.Min(results[0].Milliseconds, results[1].Milliseconds) / ours.Milliseconds;
                double allowed = (1.5 * (input + output)) + 40;
                Row(name, $"`{options}`", $"{ours.Milliseconds:F0} ms", $"{results[0].Milliseconds:F0} ms", $"{results[1].Milliseconds:F0} ms", $"{ratio:F1}x",
                    wanted == 0 ? "none" : $"{wanted}x{Missed(ratio < wanted)}", $"{output:F1} MB", $"{ours.PeakMegabytes:F0} MB", $"{allowed:F0} MB{Missed(ours.PeakMegabytes > allowed)}",
                    $"{Math.Min(results[0].PeakMegabytes, results[1].PeakMegabytes):F0} MB");
            }
        }
    }

    private static void Growth()
    {
        using var folder = new ScratchFolder();
        Header("Shape", "Layout", "10,000 members", "100,000 members", "Time", "Memory", "Allowed at 100,000");
        foreach (ApiShape shape in Enum.GetValues<ApiShape>())
        {
            string[] files = [folder.Write("small.dll", GeneratedApi.Build(shape, 10_000)), folder.Write("large.dll", GeneratedApi.Build(shape, 100_000))];
            foreach (string layout in (string[])["classes", "flat"])
            {
                Measurement[] results = Measurement.InTurn(Rounds, Array.ConvertAll(files, file => new Contender([Host, file], $"layout={layout}")));
                (double time, double memory) = (results[1].Milliseconds / results[0].Milliseconds, results[1].PeakMegabytes / results[0].PeakMegabytes);
                double allowed = (1.5 * ((new FileInfo(files[1]).Length / 1e6) + OutputMegabytes(files[1], $"layout={layout}"))) + 40;
                Row([$"{shape}", layout, .. results.Select(each => $"{each.Milliseconds:F0} ms, {each.PeakMegabytes:F0} MB"),
                    $"{time:F1}x{Missed(time > 12)}", $"{memory:F1}x{Missed(memory > 12)}", $"{allowed:F0} MB{Missed(results[1].PeakMegabytes > allowed)}"]);
            }
        }
    }

    private static void Refusals()
    {
        using var folder = new ScratchFolder();
        Header("Input, under `ulimit -v` of 2 GB", "Refused after", "Peak");
        foreach (Bomb bomb in Bombs.All)
        {
            string[] command = ["bash", "-c", "ulimit -v 2097152; exec \"$@\"", "bash", Host, folder.Write("bomb", bomb.Build())];
            Measurement result = Measurement.InTurn(3, new Contender(command, bomb.Options, ExitCode: 1))[0];
            Row(bomb.Name, $"{result.Milliseconds:F0} ms{Missed(result.Milliseconds > 1000)}", $"{result.PeakMegabytes:F0} MB");
        }
    }

    private static Contender Peer(string name, string file) =>
        new([Path.Join(Places.DotnetRoot, "dotnet"), Places.Artifact($"bin/{name}/release/{name}.dll"), file, Places.Artifact("bin/Dependencies/release")]);

    private static double OutputMegabytes(string file, string options)
    {
        var start = new ProcessStartInfo(Host, [file]) { RedirectStandardOutput = true, Environment = { ["METAFFI_IDL_DOTNET_OPTIONS"] = options } };
        using Process process = Process.Start(start) ?? throw new InvalidOperationException("The host did not start.");
        byte[] buffer = new byte[1 << 20];
        long total = 0;
        while (process.StandardOutput.BaseStream.Read(buffer) is var read and > 0)
        {
            total += read;
        }

        process.WaitForExit();
        return total / 1e6;
    }

    private static string Missed(bool isMissed) => isMissed ? " (missed)" : "";

    private static void Header(params string[] titles)
    {
        Row(titles);
        Row(Array.ConvertAll(titles, _ => "---"));
    }

    private static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
