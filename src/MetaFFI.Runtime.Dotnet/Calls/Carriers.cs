using System.Reflection;
using System.Reflection.Emit;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>Emits the step between a value on the stack and its carrier, the form in which it can be an object.</summary>
internal static class Carriers
{
    /// <summary>A generated method cannot have a local of a function pointer's type.</summary>
    public static Type StorageOf(Type type) => type.IsAddress ? typeof(nint) : type;

    public static void EmitFromCarrier(this ILGenerator il, CallValue value)
    {
        if (value.Type.IsAddress)
        {
            il.EmitCall(typeof(NativePointer), nameof(NativePointer.AddressOf));
        }
        else if (value.Type.IsSpan)
        {
            string name = value.Type.IsReadOnlySpan ? nameof(Spans.ReadOnly) : nameof(Spans.Writable);
            MethodInfo toSpan = Required(typeof(Spans).GetMethod(name));
            il.Emit(OpCodes.Call, toSpan.MakeGenericMethod(value.Type.GetGenericArguments()));
        }
    }

    public static void EmitToCarrier(this ILGenerator il, CallValue value)
    {
        if (value.Type.IsAddress)
        {
            il.EmitCall(typeof(NativePointer), nameof(NativePointer.From));
        }
        else if (value.Type.IsSpan)
        {
            LocalBuilder span = il.DeclareLocal(value.Type);
            il.Emit(OpCodes.Stloc, span);
            il.Emit(OpCodes.Ldloca, span);
            il.Emit(OpCodes.Call, Required(value.Type.GetMethod(value.Carrier == typeof(string) ? "ToString" : "ToArray", [])));
        }
    }

    public static void EmitBox(this ILGenerator il, Type type)
    {
        if (type.IsValueType)
        {
            il.Emit(OpCodes.Box, type);
        }
    }

    /// <summary>The method is one of ours, with no overload.</summary>
    public static void EmitCall(this ILGenerator il, Type owner, string name) => il.Emit(OpCodes.Call, Required(owner.GetMethod(name)));

    public static T Required<T>(T? member) where T : MemberInfo => member ?? throw new MissingMemberException();
}
