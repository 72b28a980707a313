using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using MetaFFI.Idl.Dotnet.Inputs.Assemblies;
using MetaFFI.Idl.Dotnet.Inputs.Files;
using Microsoft.CodeAnalysis;

namespace MetaFFI.Idl.Dotnet.Tests.Inputs;

public sealed class FileTests : IDisposable
{
    private static readonly byte[] Sound = File.ReadAllBytes(Places.Fixture("Dependency"));

    private readonly ScratchFolder _folder = new();

    public static byte[] NativeWindowsLibrary => File.ReadAllBytes(Path.Join(Places.Packages, "libsodium/1.0.22/runtimes/win-x64/native/libsodium.dll"));

    public static byte[] AppHost => File.ReadAllBytes(Path.Join(AppContext.BaseDirectory, "Harness"));

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.exe")]
    [InlineData("no extension")]
    [InlineData("数据 ü/lib.nupkg")]
    public void A_file_is_known_by_its_content(string name) => Extract.From(_folder.Write(name, Sound)).Module.Name.Should().Be("Fixtures.Dependency");

    [Theory]
    [InlineData("", "the file is empty")]
    [InlineData("using System;\npublic class A { }", "build it first")]
    [InlineData("\uFEFFnamespace A;", "build it first")]
    [InlineData("<Project Sdk=\"Microsoft.NET.Sdk\" />", "project or solution file; build it first")]
    [InlineData("version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n", "Git LFS pointer")]
    [InlineData("hello", "text file")]
    [InlineData("\0\u0001\u0002", "not a .NET assembly")]
    [InlineData("MZ", "truncated")]
    [InlineData("PK\u0003\u0004 and no more", "damaged archive")]
    public void A_file_of_another_kind_is_named_with_what_it_is(string content, string cause)
    {
        string path = _folder.Write("input.dll", content);
        Extract.ErrorOf(path).Should().StartWith(path + ": ").And.Contain(cause);
    }

    [Fact]
    public void A_missing_file_is_named() => Extract.ErrorOf(_folder["gone.dll"]).Should().Be($"{_folder["gone.dll"]}: no such file or folder");

    [Fact]
    public void A_file_cut_anywhere_is_said_to_be_truncated()
    {
        for (int length = 2; length < Sound.Length; length += 61)
        {
            string path = _folder.Write("cut.dll", Sound[..length]);
            Extract.ErrorOf(path).Should().StartWith(path).And.Contain("truncated", "at {0} bytes", length);
        }
    }

    [Fact]
    public void Native_code_is_named_with_its_format()
    {
        Extract.ErrorOf(_folder.Write("a.dll", NativeWindowsLibrary)).Should().Contain("native library or program (Windows PE)");
        Extract.ErrorOf(Path.Join(Places.Packages, "libsodium/1.0.22/runtimes/linux-x64/native/libsodium.so")).Should().Contain("(ELF)");
        Extract.ErrorOf(Path.Join(Places.Packages, "libsodium/1.0.22/runtimes/osx-arm64/native/libsodium.dylib")).Should().Contain("(Mach-O)");
    }

    [Fact]
    public void An_app_host_points_to_the_assembly_beside_it()
    {
        string assembly = _folder.Write("My.App.dll", Sound);
        Extract.ErrorOf(_folder.Write("My.App", AppHost)).Should().Contain("native app host").And.Contain($"pass {assembly}");
        Extract.ErrorOf(_folder.Write("My.App.exe", NativeWindowsLibrary)).Should().Contain($"pass {assembly}");
    }

    [Fact]
    public void A_single_file_bundle_is_named_as_one()
    {
        // The bundler writes its offset before the marker, which is the SHA-256 of these words.
        byte[] host = AppHost;
        host[host.AsSpan().IndexOf(SHA256.HashData(".net core bundle\n"u8)) - 8] = 1;
        Extract.ErrorOf(_folder.Write("app", host)).Should().Contain("single-file bundle");
    }

    [Fact]
    public void A_netmodule_is_extracted_alone_and_with_its_assembly()
    {
        byte[] part = Compiler.Compile("public class InPart { public class Nested; }", "Part", OutputKind.NetModule);
        Extract.From(_folder.Write("Part.netmodule", part)).Classes.Select(@class => @class.Name).Should().Equal("InPart", "InPart_Nested");

        string whole = _folder.Write("Whole.dll", Compiler.Compile("public class InWhole;", "Whole", references: ModuleMetadata.CreateFromImage(part).GetReference()));
        foreach (string input in (string[])[whole, _folder.Path])
        {
            Extract.From(input).Classes.Select(@class => (@class.Name, @class.EntityPath["assembly"])).Should().Equal(("InPart", "Whole"), ("InPart_Nested", "Whole"), ("InWhole", "Whole"));
        }
    }

    [Fact]
    public void A_winmd_needs_no_reference_to_mscorlib()
    {
        var winmd = new HandBuiltAssembly("Sample");
        winmd.AddType("Sample", "IThing", attributes: TypeAttributes.Public | TypeAttributes.Interface | TypeAttributes.WindowsRuntime);
        winmd.AddMethod("Count", Sig.Instance(Sig.Int));
        Extract.From(_folder.Write("Sample.winmd", winmd.Build("WindowsRuntime 1.4")))["IThing"].Methods.Should().ContainSingle();
    }

    [Fact]
    public void Bytes_are_the_input_and_the_path_only_names_them()
    {
        string other = _folder.Copy(Places.Fixture("VisualBasic"));
        IdlJson idl = IdlJson.Parse(IdlExtractor.Extract(Sound, other));
        (idl.IdlSource, idl.Module.Name).Should().Be(("Fixtures.VisualBasic", "Fixtures.Dependency"));
        Assert.Throws<ExtractionException>(() => IdlExtractor.Extract(Encoding.UTF8.GetBytes("public class A { }"), "A.cs")).Message.Should().Contain("A.cs").And.Contain("build it first");
    }

    [Fact]
    public void A_file_that_shrinks_while_it_is_read_gives_an_error()
    {
        string path = _folder.Copy(Places.Newtonsoft);
        var file = new ShrinkingFile(path);
        Assert.Throws<ExtractionException>(() => ModuleLoader.Load(file, new Dependencies())).Message.Should().StartWith(path).And.Contain("truncated");
    }

    /// <summary>A real file, cut by someone else after its headers have been read and found sound.</summary>
    private sealed class ShrinkingFile(string path) : InputFile(path)
    {
        public override long Length => 0;

        public override InputFile? Beside(string relativePath) => null;

        public override Stream Open() => new Shrinking(Path);

        private sealed class Shrinking(string path) : FileStream(path, FileMode.Open, FileAccess.ReadWrite)
        {
            public override int Read(Span<byte> buffer)
            {
                if (buffer.Length > 100_000)
                {
                    SetLength(Position + 1000);
                }

                return base.Read(buffer);
            }
        }
    }
}
