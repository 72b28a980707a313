namespace MetaFFI.Idl.Dotnet.Tests.Calls;

/// <summary>A real Go program, which has signal handlers and stacks of its own.</summary>
public sealed class GoHostTests
{
    private static readonly Lazy<string> Program = new(() =>
    {
        string file = Path.Join(Places.Artifact("host"), "go_host");
        (string, string?)[] settings = [("CGO_ENABLED", "1"), ("GO111MODULE", "off"), ("GOCACHE", Path.Join(Places.Root, "artifacts/go-cache"))];
        Command.Run("go", ["build", "-o", file, "main.go"], Path.Join(Places.Root, "tests/Host/go_host"), settings).Succeeded();
        return file;
    });

    [NeedsFact("go")]
    public void Go_recovers_from_its_own_nil_pointers_beside_a_collecting_goroutine() => Play("nil").Should().Be("20000\n5\n");

    [NeedsFact("go")]
    public void Nulls_are_caught_in_csharp_under_gos_profiler() => Play("profile").Should().Be("20000\n5\n");

    [NeedsFact("go")]
    public void Both_fault_and_collect_at_once() => Play("both").Should().Be("20000\n5\n");

    [NeedsFact("go")]
    public void A_callback_with_a_result_and_no_parameter_gives_it() => Play("callback").Should().Be("42\n5\n");

    private static string Play(string scene) => Command.Run(Program.Value, [Places.RuntimePlugin, Places.Fixture("Calls"), scene]).Succeeded().Output;
}
