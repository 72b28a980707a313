using System.IO.Compression;
using System.Text.RegularExpressions;

namespace MetaFFI.Idl.Dotnet.Tests.Package;

/// <summary>Runs the files of tests/Python, and the snippets of the docs, on the installed wheel.</summary>
public sealed partial class PackageTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public static IEnumerable<object[]> FilesAndPythons =>
        from python in Wheel.Interpreters
        from file in Directory.GetFiles(Tests, "test_*.py")
        select new object[] { Path.GetFileNameWithoutExtension(file), python };

    private static string Tests => Path.Join(Places.Root, "tests/Python");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(FilesAndPythons))]
    public void The_python_tests_pass(string file, string python) =>
        Wheel.Run(["-m", "unittest", file], Tests, Wheel.PythonFor(python)).Succeeded().Errors.Should().MatchRegex(@"Ran [1-9]\d* tests");

    [Fact]
    public void They_pass_with_the_debug_allocator() =>
        Wheel.Run(["-m", "unittest"], Tests, null, ("PYTHONMALLOC", "debug")).Succeeded().Errors.Should().MatchRegex(@"Ran [1-9]\d* tests");

    [NeedsFact("pytest-3")]
    public void They_pass_under_pytest_with_its_fault_handler_and_with_numpy()
    {
        ZipFile.ExtractToDirectory(Wheel.File, _folder.Path);
        string nulls = _folder.Write("test_nulls.py", "import support, Calls\ndef test_caught(): assert Calls.Process.CatchNulls(3) == 3\n");
        Wheel.Run(["-q", "-p", "no:cacheprovider", "test_values.py", nulls], Tests, "pytest-3", ("PYTHONPATH", _folder.Path))
            .Succeeded().Output.Should().Contain("passed");
    }

    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/python.md")]
    public void The_snippets_of_the_docs_print_what_their_comments_say(string page)
    {
        string code = string.Join('\n', Snippet().Matches(File.ReadAllText(Path.Join(Places.Root, page))).Select(match => match.Groups[1].Value));
        string[] expected = [.. Printed().Matches(code).Select(match => match.Groups[1].Value)];
        Wheel.Run(["-c", code], _folder.Path).Succeeded().Output.TrimEnd().Split('\n').Should().NotBeEmpty().And.Equal(expected);
    }

    [Fact]
    public void A_package_that_the_cache_lacks_is_restored_with_a_line_on_standard_error()
    {
        byte[] library = Compiler.Compile("namespace Fresh; public class Tea { public static int Cups => 2; }", "Fresh");
        _folder.Write("feed/Fresh.1.0.0.nupkg", Zip.Package("Fresh", "", ("lib/net8.0/Fresh.dll", library)));
        _folder.Write("nuget.config", """<configuration><packageSources><clear /><add key="own" value="feed" /></packageSources></configuration>""");
        string[] script = ["-c", "import metaffi_dotnet as d; d.load('Fresh@1.0.0'); import Fresh; print(Fresh.Tea.Cups)"];
        Wheel.Run(script, _folder.Path, null, ("NUGET_PACKAGES", _folder["cache"])).Succeeded()
            .Should().BeEquivalentTo(new { Output = "2\n", Errors = "metaffi_dotnet: restoring Fresh@1.0.0\n" });
    }

    [GeneratedRegex(@"```python\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Snippet();

    [GeneratedRegex(@"print\(.*  # (.*)")]
    private static partial Regex Printed();
}
