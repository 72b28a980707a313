using System.Globalization;
using MetaFFI.Idl.Dotnet.Harness.Benchmarking;
using MetaFFI.Idl.Dotnet.Harness.Fuzzing;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
return args switch
{
    ["fuzz", var count, var first] => Fuzz(int.Parse(count, CultureInfo.InvariantCulture), int.Parse(first, CultureInfo.InvariantCulture)),
    ["bench", .. var parts] => Benchmark.Run(parts),
    _ => Usage(),
};

static int Fuzz(int count, int first)
{
    using var run = new FuzzRun();
    for (int done = 0, shown = 0; done < count;)
    {
        run.Run(first + done++);
        for (; shown < run.Findings.Count; shown++)
        {
            Console.WriteLine(run.Findings[shown]);
        }

        if (done % 10_000 == 0 || done == count)
        {
            Console.WriteLine($"{done} cases: {run.Successes} gave valid JSON, {run.Errors} an error, {run.Findings.Count} a finding");
        }
    }

    return run.Findings.Count == 0 ? 0 : 1;
}

static int Usage()
{
    Console.Error.WriteLine("usage: Harness fuzz COUNT FIRST | bench [speed] [growth] [refusals] [diff] [calls] [python] [package] [stubs]");
    return 2;
}
