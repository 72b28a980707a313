using System.Text.RegularExpressions;

namespace MetaFFI.Idl.Dotnet.Tests.Package;

/// <summary>Pyright judges one tree, of the framework and all the packages of the quick starts.</summary>
public sealed partial class TypedStubTests(TypedStubTests.Tree tree) : IClassFixture<TypedStubTests.Tree>, IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_quick_start_passes()
    {
        Array.ForEach(Directory.GetFiles(Wheel.QuickStarts, "*.py"), file => _folder.Copy(file));
        Pyright.Check(_folder.Path, tree.Path).Where(each => !each.Message.Contains("deprecated", StringComparison.Ordinal)).Should().BeEmpty();
    }

    [Fact]
    public void Each_planted_mistake_is_found_and_nothing_else()
    {
        string script = _folder.Copy(Path.Join(Places.Root, "tests/Python/planted_mistakes.py"));
        int[] planted = [.. File.ReadLines(script).Index().Where(line => line.Item.EndsWith("# mistake", StringComparison.Ordinal)).Select(line => line.Index)];
        Finding[] found = Pyright.Check(_folder.Path, tree.Path);
        found.Where(each => !planted.Contains(each.Line)).Should().BeEmpty();
        planted.Should().HaveCountGreaterThan(10).And.BeSubsetOf(found.Select(each => each.Line));
    }

    [Fact]
    public void The_stubs_have_no_errors_of_their_own() => Pyright.Check(tree.Path, tree.Path).Should().BeEmpty();

    [Theory]
    [InlineData("Newtonsoft.Json@13.0.3", "Newtonsoft")]
    [InlineData("Serilog@4.4.0", "Serilog")]
    public void Each_name_in_the_stubs_of_a_package_is_there_at_run_time(string package, string space)
    {
        Command.Run(Places.CommandLine, ["stubs", package, "-o", _folder.Path]).Succeeded();
        Command walk = Wheel.Run([Path.Join(Places.Root, "tests/Python/walk_stubs.py"), space], _folder.Path, null, ("PYTHONPATH", _folder.Path));
        walk.Succeeded().Output.Should().MatchRegex(@"\Afound \d{3,} names\n\z");
    }

    [GeneratedRegex("""(?<=")[\w.]+@[\d.]+(?=")""")]
    private static partial Regex PackageName();

    public sealed class Tree : IDisposable
    {
        private readonly ScratchFolder _folder = new();

        public Tree()
        {
            string scripts = string.Concat(Directory.GetFiles(Wheel.QuickStarts, "*.py").Select(File.ReadAllText));
            Command.Run(Places.CommandLine, ["stubs", .. PackageName().Matches(scripts).Select(match => match.Value).Distinct(), "-o", Path]).Succeeded();
        }

        public string Path => _folder.Path;

        public void Dispose() => _folder.Dispose();
    }
}
