using System.Text.Json;
using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Memory;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Inputs.Files;

/// <summary>A file on disk, in an archive or in memory. It is copied and never mapped, since a build may rewrite it under us.</summary>
internal abstract class InputFile(string path)
{
    /// <summary>For messages and <c>external_resources</c>. An archive's entry is <c>archive!/entry</c>.</summary>
    public string Path => path;

    public string Name => System.IO.Path.GetFileName(path);

    /// <summary>0 where it cannot be told.</summary>
    public abstract long Length { get; }

    /// <summary>The file at that path from this one's folder, if there is one.</summary>
    public abstract InputFile? Beside(string relativePath);

    /// <summary>A seekable stream. Failures are as the system reports them; <see cref="Read"/> words them.</summary>
    public abstract Stream Open();

    /// <exception cref="ExtractionException">The file cannot be read, or is too large.</exception>
    public T Read<T>(Func<Stream, T> read) => Explaining(() =>
    {
        using Stream stream = Open();
        return read(stream);
    });

    public virtual NativeBuffer ReadAll(long mostBytes = Limits.FileBytes) =>
        Read(stream => NativeBuffer.Read(stream, CheckSize(stream.Length, mostBytes)));

    /// <summary>Reads a file that only helps to find others, as UTF-8 however it was saved. Whatever is wrong is a warning.</summary>
    public void ReadSettings(Action<ReadOnlyMemory<byte>> parse, Action<string> warn)
    {
        try
        {
            using NativeBuffer content = ReadAll(Limits.ManifestBytes);
            parse(TextEncoding.ToUtf8(content.Memory));
        }
        catch (ExtractionException error)
        {
            warn(error.Message);
        }
        catch (Exception error) when (error is MalformedXmlException or JsonException or InvalidOperationException or ArgumentException)
        {
            string cause = error is MalformedXmlException ? error.Message : "it is cut short, or not as it should be";
            warn($"{Name} is damaged, so it may not have helped to find dependencies: {cause}");
        }
    }

    /// <summary>A package that was made on Windows may spell a name in any case.</summary>
    public virtual InputFile? BesideInAnyCase(string relativePath) => Beside(relativePath);

    public T Explaining<T>(Func<T> access)
    {
        try
        {
            return access();
        }
        catch (Exception error) when (FileProblem.Describe(error) is { } problem)
        {
            throw ExtractionException.For(path, problem, error);
        }
    }

    protected static int CheckSize(long length, long mostBytes = Limits.FileBytes) =>
        (ulong)length <= (ulong)mostBytes ? (int)length : throw LimitExceededException.For("the file's size", mostBytes, "bytes");
}

/// <summary>Bytes from the caller. The path only names them, so nothing lies beside them.</summary>
internal sealed class MemoryFile(string path, ReadOnlyMemory<byte> content) : InputFile(path)
{
    public override long Length => content.Length;

    public override InputFile? Beside(string relativePath) => null;

    public override Stream Open()
    {
        CheckSize(content.Length);
        return new PinnedStream(content.Pin(), content.Length, owner: null);
    }
}
