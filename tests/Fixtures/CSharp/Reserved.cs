namespace Fixtures.@package;

/// <summary>Names that mean something to Python, Java or Go. It ends */ no comment, and C:\users\x is no escape.</summary>
public class Handle
{
    public static int None;
    public static string? Global { get; set; }

    public int Value { get; set; }

    public int value { get; set; }

    public static int from(int self, int from, int lambda, int package, int result, int err, int res, int type, int @string, int _) => 0;

    public void GetHandle()
    {
    }

    public void Release()
    {
    }

    public void Load(int first = 1, string? second = null)
    {
    }

    public void Load_int_string_overload1()
    {
    }

    public void Ping()
    {
    }

    public void Ping_caller()
    {
    }
}

public class Object;
