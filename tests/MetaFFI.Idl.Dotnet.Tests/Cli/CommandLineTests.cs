using System.Text;
using System.Text.Json.Nodes;

namespace MetaFFI.Idl.Dotnet.Tests.Cli;

public sealed class CommandLineTests : IDisposable
{
    private static readonly string Fixture = Places.Fixture("VisualBasic");

    private readonly ScratchFolder _folder = new();

    private static string Program => Places.CommandLine;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void With_no_flag_extract_gives_the_bytes_of_the_plugin()
    {
        using var plugin = new PluginProcess();
        Command run = Run("extract", Places.Newtonsoft).Succeeded();
        (run.Bytes.SequenceEqual(plugin.Call(Places.Newtonsoft).Json), run.Errors).Should().Be((true, ""));
    }

    [Theory]
    [InlineData("layout=flat,delegates=callable", "--layout", "flat", "--delegates", "callable")]
    [InlineData("include=*.Dog;*.Heir;*.Base,exclude=*.Kept", "--include", "*.Dog;*.Heir", "--include", "*.Base", "--exclude", "*.Kept")]
    [InlineData("docs=false,inherited=true", "--docs", "false", "--inherited")]
    public void Each_flag_is_an_option(string options, params string[] flags) =>
        Run(["extract", .. flags, Places.Fixture("CSharp")]).Succeeded().Bytes.Should().Equal(Extract.Sample("CSharp", options).Bytes);

    [Fact]
    public void Flags_are_laid_over_the_environment_variable() =>
        Command.Run(Program, ["extract", Fixture, "--layout", "classes"], null, (ExtractionOptions.EnvironmentVariable, "layout=flat,docs=false")).Bytes.Should().Equal(Extract.Sample("VisualBasic", "docs=false").Bytes);

    [Fact]
    public void Indenting_changes_only_white_space()
    {
        string indented = Run("extract", Fixture, "--indent").Succeeded().Output;
        indented.Should().StartWith("{\n  \"idl_source\": ").And.EndWith("}\n");
        JsonNode.DeepEquals(JsonNode.Parse(indented), JsonNode.Parse(Extract.Sample("VisualBasic").Bytes)).Should().BeTrue();
    }

    [Fact]
    public void A_failure_leaves_the_old_file_whole_and_a_success_replaces_it_through_its_link()
    {
        string real = _folder.Write("real.json", "old");
        File.CreateSymbolicLink(_folder["out.json"], "real.json");
        Run("extract", "missing.dll", "-o", "out.json").ExitCode.Should().Be(2);
        File.ReadAllText(real).Should().Be("old");

        using FileStream reader = File.OpenRead(real);
        Run("extract", Fixture, "-o", "out.json").Succeeded().Bytes.Should().BeEmpty();
        File.ReadAllBytes(real).Should().Equal(Extract.Sample("VisualBasic").Bytes);
        reader.Length.Should().Be(3, "the old file was replaced, not written over");
        Directory.GetFileSystemEntries(_folder.Path).Should().HaveCount(2);
    }

    [Fact]
    public void The_output_may_be_a_pipe_but_not_an_assembly()
    {
        Run("extract", Fixture, "-o", "/dev/stdout").Succeeded().Bytes.Should().Equal(Extract.Sample("VisualBasic").Bytes);
        string input = _folder.Copy(Fixture);
        Run("extract", input, "-o", input).Errors.Should().Contain("will not be overwritten");
        File.ReadAllBytes(input).Should().Equal(File.ReadAllBytes(Fixture));
    }

    [Fact]
    public void Warnings_and_missing_dependencies_go_to_standard_error()
    {
        _folder.Write("Fixtures.CSharp.xml", "rubbish");
        Command run = Run("extract", _folder.Copy(Places.Fixture("CSharp"))).Succeeded();
        run.Errors.Should().Match("warning: Fixtures.CSharp.xml: *\nwarning: Fixtures.Dependency was not found*\n");
        IdlJson.Parse(run.Bytes).Classes.Should().NotBeEmpty();
    }

    [Theory]
    [InlineData("extract")]
    [InlineData("list")]
    public void A_closed_pipe_is_no_crash(string command)
    {
        Command run = Command.Run("bash", ["-o", "pipefail", "-c", "\"$@\" | head -c 1", "bash", Program, command, Places.CoreLib]);
        (run.ExitCode, run.Bytes.Length, run.Errors).Should().Be((0, 1, ""));
    }

    [Theory]
    [InlineData("Required command")]
    [InlineData("Required argument", "extract")]
    [InlineData("Unknown option '--colour'", "extract", "--colour")]
    [InlineData("the values are classes, flat", "list", "System.Runtime", "--layout", "round")]
    [InlineData("no such file", "diff", "a/b.dll", "System.Runtime")]
    [InlineData("its folder does not exist", "extract", "System.Console", "-o", "no/such.json")]
    [InlineData("it is a folder", "extract", "System.Console", "-o", ".")]
    [InlineData("No space left", "extract", "System.Console", "-o", "/dev/full")]
    public void An_error_is_one_line_and_exit_code_2(string message, params string[] arguments)
    {
        Command run = Run(arguments);
        (run.ExitCode, run.Output).Should().Be((2, ""));
        run.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries).Should().ContainSingle().Which.Should().StartWith("error: ").And.Contain(message);
    }

    [Fact]
    public void Help_has_examples_and_the_version_is_that_of_the_library()
    {
        Run("diff", "--help").Succeeded().Output.Should().Contain("Examples:\n  metaffi-idl-dotnet diff ");
        Run("--version").Succeeded().Output.Trim().Should().Be(typeof(IdlExtractor).Assembly.GetName().Version!.ToString(3));
    }

    [Fact]
    public void List_shows_a_tree_its_counts_and_what_cannot_be_bound() =>
        Run("list", Places.Fixture("CSharp"), "--include", "*.Cursor;*.Access;*.TryHalve").Succeeded().Output.Should().EndWith("""
              namespace Fixtures
                class Calculator
                  static TryHalve(int value) -> (bool result, int result_out)
              namespace Fixtures.Kinds
                enum Access
                  const Fixtures.Kinds.Access All = 18446744073709551615
                  const Fixtures.Kinds.Access None = 0
                struct Cursor
                  Cursor()  [cannot be bound: ref struct]
                  Advance()  [cannot be bound: ref struct]
                  static Limit() -> int
                  int Position { get; set; }  [cannot be bound: ref struct]

            Types: 3 (1 class, 1 struct, 1 enum)
            Members: 7 (1 constructor, 3 methods, 1 field, 2 constants)
            Cannot be bound: 3
              Fixtures.Kinds.Cursor.Cursor(): ref struct
              Fixtures.Kinds.Cursor.Advance(): ref struct
              int Fixtures.Kinds.Cursor.Position { get; set; }: ref struct

            """);

    [Fact]
    public void List_lets_no_control_character_reach_the_terminal() =>
        Run("list", Samples.PathOf("Hostile")).Succeeded().Output.Should().Contain("PWNED").And.NotContainAny("\r", "\u2028");

    [Fact]
    public void Diff_exits_1_on_a_break_and_takes_saved_files_of_either_layout()
    {
        _folder.Write("v1.dll", Compiler.Compile("public class C { public void M(long a) { } }"));
        _folder.Write("v2.dll", Compiler.Compile("public class C { public void M(long a) { } public void M(int a) { } }"));
        Run("extract", "v1.dll", "-o", "classes.json").Succeeded();
        Run("extract", "v1.dll", "-o", "flat.json", "--layout", "flat").Succeeded();
        _folder.Write("utf16.json", [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Run("extract", "v1.dll", "--indent").Output)]);
        _folder.Write("cut.json", File.ReadAllBytes(_folder["classes.json"])[..500]);

        Run("diff", "utf16.json", "v1.dll").Succeeded().Output.Should().EndWith("Version step: none\n");
        Run("diff", "flat.json", "v2.dll").Succeeded().Output.Should().EndWith("Version step: minor\n");
        Command broken = Run("diff", "classes.json", "v2.dll");
        (broken.ExitCode, broken.Output.Split("Only generated")[0]).Should().Be((1, "Breaking changes: 1\n  moved    C.M(long a): overload index 0 is now 2\n\nCompatible changes: 1\n  added    C.M(int a)\n\nVersion step: major\n"));
        Run("diff", "classes.json", "flat.json").Errors.Should().Contain("not in the same layout");
        Run("diff", "cut.json", "v1.dll").Errors.Should().Contain("cut.json: not a whole IDL file");
    }

    private Command Run(params string[] arguments) => Command.Run(Program, arguments, _folder.Path);
}
