namespace MetaFFI.Idl.Dotnet.Tests.Native;

/// <summary>Runs the scenarios of tests/Host/stress.c, which makes the checks.</summary>
public sealed class AbiTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("null-inputs")]
    [InlineData("null-outputs")]
    [InlineData("odd-paths")]
    [InlineData("any-init-order")]
    [InlineData("reload")]
    [InlineData("many-threads")]
    [InlineData("two-copies")]
    public void The_host_survives_and_nothing_is_printed(string scenario)
    {
        Command run = Stress(scenario, Places.Newtonsoft, _folder.Copy(Places.Plugin, "metaffi.idl.exe.so"));
        (run.Output, run.Errors).Should().Be(("", ""));
    }

    [Fact]
    public void Two_thousand_calls_leave_no_memory_descriptor_or_thread_behind()
    {
        string[] inputs =
        [
            Places.Fixture("CSharp"), _folder.Write("a.nupkg", Zip.Of(("lib/net8.0/A.dll", File.ReadAllBytes(Places.Fixture("CSharp"))))),
            _folder.Write("cut.dll", File.ReadAllBytes(Places.Newtonsoft)[..100_000]), _folder.Write("cut.nupkg", "PK\u0003\u0004"), _folder.Write("bomb.dll", Bombs.All[0].Build()),
        ];
        long[][] usage = [.. Stress("many-calls", inputs).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' ').Select(long.Parse).ToArray())];

        // Any one buffer that leaked on each call would be far more than this.
        (usage[1][0] - usage[0][0]).Should().BeLessThan(12 << 20, "memory should stay flat");
        usage[1][1].Should().Be(usage[0][1], "descriptors should be closed");
        usage[1][2].Should().BeLessThanOrEqualTo(usage[0][2] + 2, "threads should end");
    }

    private static Command Stress(string scenario, params string[] inputs) => Command.Run(Places.Artifact("host/stress"), [Places.Plugin, scenario, .. inputs]).Succeeded();
}
