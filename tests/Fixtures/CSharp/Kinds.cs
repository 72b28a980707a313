using System.Diagnostics.CodeAnalysis;

namespace Fixtures.Kinds;

public interface IShape
{
    static abstract IShape Unit { get; }

    double Area { get; }

    static abstract IShape Make();

    string Describe() => "shape";
}

public interface ISolid : IShape, IComparable<int>;

public abstract class Animal : IDisposable
{
    public Animal()
    {
    }

    public abstract string Sound();

    public virtual int Legs() => 4;

    public void Dispose() => GC.SuppressFinalize(this);
}

public sealed class Dog : Animal, IComparable<Dog>, Hidden.ISecret
{
    public override string Sound() => "woof";

    public sealed override int Legs() => 3;

    int IComparable<Dog>.CompareTo(Dog? other) => 0;
}

public static class Helpers;

public struct Point(int x)
{
    public int X = x;

    public readonly int Twice() => 2 * X;
}

public readonly struct Seeded
{
    public Seeded() => Seed = 7;

    public int Seed { get; }
}

public ref struct Cursor
{
    public int Position;

    public static int Limit() => 9;

    public void Advance() => Position++;
}

[Flags]
public enum Access : ulong
{
    None,
    All = ulong.MaxValue,
}

public delegate int Transform(int value);

public record Person(string Name);

public class Box<T>
{
    public T? Content;

    public Lid<int> Open(Box<T> other, Label label) => new();

    public TOut Convert<TOut>(Func<T, TOut> map) => map(Content!);

    public class Lid<TColor>
    {
        public void Paint(T content, TColor color)
        {
        }
    }

    public class Label;
}

public class Visibility
{
    protected int Family;
    protected internal int FamilyOrAssembly;

    static Visibility() => Console.Write("");

    public int Guarded { get; private set; }

    private protected void FamilyAndAssembly()
    {
    }

    internal void Assembly()
    {
    }

    public class Inner
    {
        public class Innermost;
    }

    protected class ProtectedInner;
}

internal static class Hidden
{
    public interface ISecret;

    public sealed class PublicInsideInternal;
}

[Obsolete("Use Dog.")]
public class Wolf
{
    [Obsolete("Too loud.")]
    public int Volume { get; set; }

    [Experimental("FIX001")]
    public void Hunt()
    {
    }
}

public class Größe
{
    public int 幅(int länge) => länge;
}
