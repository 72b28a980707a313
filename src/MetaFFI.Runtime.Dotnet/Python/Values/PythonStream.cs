namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>A binary file object of Python's. Disposing of it flushes the file, and leaves closing it to the code that opened it.</summary>
internal sealed class PythonStream(PythonObject file) : Stream
{
    public override bool CanRead => Ask("can", "read") is true;

    public override bool CanSeek => Ask("can", "seek") is true;

    public override bool CanWrite => Ask("can", "write") is true;

    public override long Length => AskNumber("length");

    public override long Position
    {
        get => AskNumber("seek", 0, (int)SeekOrigin.Current);
        set => Seek(value, SeekOrigin.Begin);
    }

    public override void Flush() => Ask("flush");

    public override long Seek(long offset, SeekOrigin origin) => AskNumber("seek", offset, (int)origin);

    public override void SetLength(long value) => Ask("resize", value);

    public override int Read(byte[] buffer, int offset, int count)
    {
        ValidateBufferArguments(buffer, offset, count);
        return (int)AskNumber("read", buffer, offset, count);
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        ValidateBufferArguments(buffer, offset, count);
        Ask("write", buffer, offset, count);
    }

    protected override void Dispose(bool disposing)
    {
        Flush();
        base.Dispose(disposing);
    }

    private long AskNumber(string function, params object?[] arguments) => Convert.ToInt64(Ask(function, arguments), null);

    private object? Ask(string function, params object?[] arguments) => file.Use(pointer =>
    {
        using Owned answer = Package.Call($"_files.{function}", [new Borrowed(pointer), .. arguments]);
        return PythonReader.Convert(answer, typeof(object));
    });
}
