using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MetaFFI.Idl.Dotnet.Tests.Cli;

public sealed class StubsCommandTests : IDisposable
{
    /// <summary>A stub may declare, and do nothing: the only calls are the decorators and type variables of <c>typing</c>.</summary>
    private const string CheckInert = """
        import ast, pathlib, sys, warnings
        warnings.simplefilter("error")
        for file in pathlib.Path(sys.argv[1]).rglob("*.pyi"):
            if file.relative_to(sys.argv[1]).parts[0] not in ("System", "Microsoft"):
                tree = ast.parse(file.read_bytes(), file)
                print(*{ast.unparse(node.func).split(".")[-1] for node in ast.walk(tree) if isinstance(node, ast.Call)}, sep="\n")
                print(*(ascii(ast.get_docstring(node)) for node in tree.body if isinstance(node, ast.ClassDef)), sep="\n", file=sys.stderr)
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Names_and_comments_stay_text_and_inside_the_folder()
    {
        const string Source = """"
            namespace Tricks;
            /// <summary>a \""" + exit() + """ \N{x} \u12 \x "</summary>
            [System.Obsolete("\") + exit() + (\"\\\n\0")] public class Quoted
            {
                /// <summary>b \</summary><param name="lambda">""" + exit() + """</param><example>"""</example>
                public void @class(string lambda = "\"); exit(); (\"", int self = 0) { }
                public const string None = "\"\nexit()";
            }
            """";
        Compiler.Create(Source, "Tricks").Emit(_folder["Tricks.dll"], xmlDocPath: _folder["Tricks.xml"]).Success.Should().BeTrue();
        var odd = new HandBuiltAssembly("Odd");
        foreach (string name in new[] { "../../out", "/tmp/out", "a/../../out", "..", "exit()\nx", "A.__pycache__", "A.__init__", "CON", "A..B" })
        {
            odd.AddType(name, "C");
            odd.AddType("Names", name);
            odd.AddMethod(name, Sig.Static(Sig.Void, Sig.Int), name);
        }

        string[] inputs = [_folder["Tricks.dll"], _folder.Write("Odd.dll", odd.Build()), Samples.PathOf("Hostile"), Samples.PathOf("Oddities")];
        Stubs([.. inputs, "-o", _folder["a/b/tree"]]).Succeeded();
        Directory.GetFileSystemEntries(_folder.Path).Select(Path.GetFileName).Should().BeEquivalentTo("a", "Odd.dll", "Tricks.dll", "Tricks.xml");
        Directory.GetFileSystemEntries(_folder["a/b"]).Concat(Directory.GetFileSystemEntries(_folder["a"])).Should().HaveCount(2);

        Command check = Command.Run("python3", ["-c", CheckInert, _folder["a/b/tree"]]).Succeeded();
        check.Output.Split('\n').Should().BeSubsetOf(["", "TypeVar", "deprecated"]);
        check.Errors.Should().Contain("\"\"\" + exit() + \"\"\"");
        Directory.GetFiles(_folder["a/b/tree"], "*.py", SearchOption.AllDirectories).Select(File.ReadAllText).Distinct().Should().ContainSingle();
    }

    [Fact]
    public void A_file_that_we_did_not_write_is_neither_replaced_nor_removed()
    {
        string library = _folder.Write("Tea.dll", Compiler.Compile("namespace Tea.Pots; public class Pot { }", "Tea"));
        Stubs(library, "-o", _folder["tree"]).Succeeded();
        string[] theirs = [_folder.Write("tree/Tea/Pots/__init__.pyi", "mine"), _folder.Write("tree/Tea/notes.txt", "mine")];
        Stubs(library, "-o", _folder["tree"]).Errors.Should().Contain($"{theirs[0]}: it is in the way");
        Stubs("--remove", "-o", _folder["tree"]).Succeeded();
        Directory.GetFiles(_folder["tree"], "*", SearchOption.AllDirectories).Should().BeEquivalentTo(theirs);
        theirs.Select(File.ReadAllText).Should().AllBe("mine");
    }

    private static Command Stubs(params string[] arguments) => Command.Run(Places.CommandLine, ["stubs", .. arguments]);
}
