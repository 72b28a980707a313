using System.Runtime.InteropServices;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>What the two halves give each other: the same fields as <c>extension</c> in extension.h.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Extension
{
    public nint PythonLibrary;
    public nint WrapperType;
    public nint ArrayType;
    public nint CursorType;
    public nint CallableType;
    public nint MethodType;
    public nint PropertyType;
    public nint Vectorcall;

    public delegate* unmanaged<nint, nint, nint*, nint, nint, nint> Call;
    public delegate* unmanaged<long, nint> Next;
    public delegate* unmanaged<long, void> Release;
    public delegate* unmanaged<nint, BufferView*, int, int> GetBuffer;
    public delegate* unmanaged<BufferView*, void> ReleaseBuffer;
    public nint ConstructSite;
    public nint GetMissingSite;
    public nint SetMissingSite;
}

[StructLayout(LayoutKind.Sequential)]
internal struct ObjectHead
{
    /// <summary>Later Pythons keep flags in the upper half.</summary>
    public nint References;
    public nint Type;
}

/// <summary>The same fields as <c>wrapper</c> in extension.h.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Wrapper
{
    /// <summary>Its object exists, but no constructor has run on it.</summary>
    public const nint Unconstructed = 0;

    /// <summary>A choice of overload may depend on its value.</summary>
    public const nint Literal = 2;

    /// <summary>Added to the key of the type that it was cast to.</summary>
    public const nint CastMark = 1;

    public ObjectHead Head;
    public long Handle;

    /// <summary>The type handle of its object, or one of the constants.</summary>
    public nint TypeKey;
}

/// <summary>The same fields as <c>callable</c> in extension.h.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Callable
{
    public ObjectHead Head;
    public nint Vectorcall;
    public nint Site;
    public nint Self;
}

/// <summary>The same fields as <c>descriptor</c> in extension.h.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Descriptor
{
    public ObjectHead Head;
    public nint OnObject;
    public nint OnClass;
    public nint Setter;
}

/// <summary>Python's <c>Py_buffer</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct BufferView
{
    public const int WantsFormat = 0x4;
    public const int WantsShape = 0x8;
    public const int WantsStrides = 0x10;
    public const int WantsFortranOrder = 0x40;

    public void* Data;
    public nint Owner;
    public nint Bytes;
    public nint ItemSize;
    public int IsReadOnly;
    public int Rank;
    public byte* Format;
    public nint* Shape;
    public nint* Strides;
    public nint* Suboffsets;
    public nint* Internal;
}
