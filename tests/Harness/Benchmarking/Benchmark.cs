using MetaFFI.Idl.Dotnet.Harness.HandBuilt;

namespace MetaFFI.Idl.Dotnet.Harness.Benchmarking;

/// <summary>Prints the tables of docs/performance.md.</summary>
internal static class Benchmark
{
    private const int Rounds = 11;

    private static string Host => Places.Artifact("host/host");

    public static int Run(string[] parts)
    {
        (string Name, Action Print)[] all =
        [
            ("speed", Speed), ("growth", Growth), ("refusals", Refusals), ("diff", Diff), ("calls", CallBenchmark.FromC),
            ("python", CallBenchmark.FromPython), ("package", CallBenchmark.FromPackage), ("stubs", Stubs),
        ];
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
        (string Name, string File)[] inputs =
        [
            ("Newtonsoft.Json", Places.Newtonsoft),
            ("System.Private.CoreLib", Places.CoreLib),
            ("AWSSDK.EC2", Path.Join(Places.Packages, "awssdk.ec2/4.1.4/lib/net10.0/AWSSDK.EC2.dll")),
            ("Microsoft.Graph", Path.Join(Places.Packages, "microsoft.graph/6.10.0/lib/net10.0/Microsoft.Graph.dll")),
        ];
        Console.WriteLine($"Medians of {Rounds} runs on {Environment.ProcessorCount} cores.\n");
        Table.Header("Input", "Docs", "Cecil", "MetadataLoadContext", "Classes", "Ratio", "Flat", "Flat over classes", "Peak memory");
        foreach ((string name, string file) in inputs)
        {
            string[] options = ["docs=false", "docs=false,layout=flat", "docs=true", "docs=true,layout=flat"];
            IEnumerable<Contender> ours = options.Select(each => new Contender([Host, file], each));
            Measurement[] results = Measurement.InTurn(Rounds, [.. ours, Peer("CecilPeer", file), Peer("LoadContextPeer", file)]);
            for (int row = 0; row < options.Length; row += 2)
            {
                (Measurement classes, Measurement flat) = (results[row], results[row + 1]);
                double ratio = Math.Min(results[^2].Milliseconds, results[^1].Milliseconds) / classes.Milliseconds;
                Table.Row(
                    name,
                    row == 0 ? "no" : "yes",
                    $"{results[^2]}",
                    $"{results[^1]}",
                    $"{classes}",
                    Table.Times(ratio),
                    $"{flat}",
                    Table.Times(flat.Milliseconds / classes.Milliseconds),
                    $"{classes.Peak}; flat {flat.Peak}");
            }
        }
    }

    private static void Growth()
    {
        using var folder = new ScratchFolder();
        Table.Header("Shape", "Options", "10,000 members", "100,000 members", "Time", "Memory", "Peak memory");
        foreach (ApiShape shape in Enum.GetValues<ApiShape>())
        {
            string[] files = [GeneratedApi.Write(folder, shape, 10_000), GeneratedApi.Write(folder, shape, 100_000)];
            foreach (string options in (string[])["docs=false", "docs=true", "docs=false,layout=flat", "docs=true,layout=flat"])
            {
                Measurement[] results = Measurement.InTurn(Rounds, Array.ConvertAll(files, file => new Contender([Host, file], options)));
                Table.Row(
                    $"{shape}",
                    $"`{options}`",
                    $"{results[0]}",
                    $"{results[1]}",
                    Table.Times(results[1].Milliseconds / results[0].Milliseconds),
                    Table.Times(results[1].PeakMegabytes / results[0].PeakMegabytes),
                    results[1].Peak);
            }
        }
    }

    private static void Diff()
    {
        using var folder = new ScratchFolder();
        string tool = Places.ApiCompat;
        string old = Path.Join(Places.Packages, "newtonsoft.json/13.0.1/lib/netstandard2.0/Newtonsoft.Json.dll");
        string now = old.Replace("13.0.1", "13.0.3", StringComparison.Ordinal);
        Measurement[] pair = Measurement.InTurn(Rounds, Ours(old, now), new Contender(["dotnet", tool, "--left", old, "--right", now]));
        Table.Header("`diff --for dotnet`", "Time", "Beside", "Its time", "Ratio");
        Table.Row("Newtonsoft.Json 13.0.1 to 13.0.3", $"{pair[0]}", "ApiCompat", $"{pair[1]}", Table.Times(pair[1].Milliseconds / pair[0].Milliseconds));
        foreach (ApiShape shape in Enum.GetValues<ApiShape>())
        {
            string[] files = [GeneratedApi.Write(folder, shape, 100_000), GeneratedApi.Write(folder, shape, 10_000)];
            Measurement[] sizes = Measurement.InTurn(3, Array.ConvertAll(files, file => Ours(file, file)));
            Table.Row($"{shape}, 100,000 members", $"{sizes[0]}", "10,000", $"{sizes[1]}", Table.Times(sizes[0].Milliseconds / sizes[1].Milliseconds));
        }

        static Contender Ours(string old, string now) => new([Places.CommandLine, "diff", old, now, "--for", "dotnet"]);
    }

    private static void Stubs()
    {
        using var folder = new ScratchFolder();
        string framework = Directory.GetDirectories(Path.Join(Places.DotnetRoot, "packs/Microsoft.NETCore.App.Ref")).Max() ?? "";
        Table.Header("Input", "`extract` of it and the framework", "`stubs`", "Ratio", "`stubs` over its own tree", "Ratio", "Peak memory");
        foreach (string input in (string[])["Newtonsoft.Json@13.0.3", "Microsoft.Graph@6.10.0"])
        {
            Contender Shell(string script) => new(["bash", "-c", script, Places.CommandLine, input, folder.Path, framework]);
            Measurement[] results = Measurement.InTurn(
                5,
                Shell("""
                    "$0" extract "$1" -o "$2/input.json" && "$0" extract "$3" -o "$2/framework.json"
                    """),
                Shell("""exec "$0" stubs "$1" -o "$2/new$$" """),
                Shell("""exec "$0" stubs "$1" -o "$2/same" """));
            string Ratio(int index) => Table.Times(results[index].Milliseconds / results[0].Milliseconds);
            Table.Row(input, $"{results[0]}", $"{results[1]}", Ratio(1), $"{results[2]}", Ratio(2), results[1].Peak);
        }
    }

    private static void Refusals()
    {
        using var folder = new ScratchFolder();
        Table.Header("Input, under `ulimit -v` of 2 GB", "Size", "Refused after", "Peak");
        foreach (Bomb bomb in Bombs.All)
        {
            byte[] content = bomb.Build();
            string[] command = ["bash", "-c", "ulimit -v 2097152; exec \"$@\"", "bash", Host, folder.Write("bomb", content)];
            Measurement result = Measurement.InTurn(3, new Contender(command, bomb.Options, ExitCode: 1))[0];
            Table.Row(bomb.Name, $"{content.Length / 1000} KB", $"{result}", result.Peak);
        }
    }

    private static Contender Peer(string name, string file) =>
        new(
            [Path.Join(Places.DotnetRoot, "dotnet"), Places.Artifact($"bin/{name}/release/{name}.dll"), file, Places.Artifact("bin/Dependencies/release")]);
}
