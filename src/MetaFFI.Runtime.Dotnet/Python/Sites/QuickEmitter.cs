using System.Reflection;
using System.Reflection.Emit;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Overloads;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Compiles one choice for one shape. Numbers, text and objects are read in line, and all else by the converter.</summary>
internal sealed unsafe class QuickEmitter(Invoker invoker, nint[] tokens, bool hasReceiver, ILGenerator il)
    : CallEmitter(invoker.Callee, il)
{
    private static readonly FieldInfo SelfField = FrameField(nameof(CallFrame.Self));
    private static readonly FieldInfo ArgumentsField = FrameField(nameof(CallFrame.Arguments));
    private static readonly FieldInfo BitsField = FrameField(nameof(CallFrame.Bits));

    /// <summary>Null for a call that needs more than a thunk does.</summary>
    public static QuickThunk? TryCompile(Invoker invoker, nint[] tokens, bool hasReceiver)
    {
        Callee callee = invoker.Callee;
        bool givesOnlyAResult = callee.Outputs.Length == (callee.Result is null ? 0 : 1);
        bool isOnAValue = callee.Instance is not null && !IsWrapper(tokens[0]);
        if (!givesOnlyAResult || isOnAValue || invoker.Candidate.IsExpanded || Waits.IsWait(callee))
        {
            return null;
        }

        Type[] parameters = [typeof(Invoker), typeof(CallFrame).MakeByRefType()];
        var method = new DynamicMethod(ErrorText.GeneratedName, typeof(nint), parameters, typeof(Invoker).Module, skipVisibility: true);
        new QuickEmitter(invoker, tokens, hasReceiver, method.GetILGenerator()).EmitBody();
        return method.CreateDelegate<QuickThunk>(invoker);
    }

    public static object? Convert(Invoker invoker, int argument, nint value)
    {
        using var reader = new PythonReader();
        return Converter.Apply(invoker.Candidate.Conversions[argument], reader.Read(value));
    }

    public static object? DefaultOf(Invoker invoker, int input) => invoker.Callee.Inputs[input].Default();

    public static object ObjectOf(long handle) => Wrappers.ObjectOf(handle);

    protected override void EmitInput(int index, Type type)
    {
        int argument = invoker.ArgumentOf(index);
        bool isInstance = Callee.Inputs[index] == Callee.Instance;
        if (isInstance)
        {
            EmitObject(0, type);
        }
        else if (argument < 0)
        {
            IL.Emit(OpCodes.Ldarg_0);
            IL.Emit(OpCodes.Ldc_I4, index);
            IL.EmitCall(typeof(QuickEmitter), nameof(DefaultOf));
            IL.Emit(OpCodes.Unbox_Any, type);
        }
        else
        {
            EmitArgument(argument, argument + (hasReceiver && !invoker.TakesReceiver ? 1 : 0), type);
        }
    }

    protected override void EmitAround(Action emitCall)
    {
        bool hasOwnClass = Callee.Instance is not null && (tokens[0] & Wrapper.CastMark) == 0;
        bool isExact = hasOwnClass && Callee.Member.ReflectedType == TypeOf(tokens[0]);
        bool keepsLock = Leaves.IsLeaf(Callee, isExact);
        EmitOnFrame(keepsLock ? null : nameof(CallFrame.Unlock));
        emitCall();
        EmitOnFrame(keepsLock ? null : nameof(CallFrame.Relock));
    }

    protected override void EmitOutputs(LocalBuilder[] outputs)
    {
        if (Callee.Kind is CalleeKind.Constructor or CalleeKind.DefaultValue)
        {
            IL.Emit(OpCodes.Ldarg_1);
            IL.Emit(OpCodes.Ldfld, SelfField);
            IL.Emit(OpCodes.Ldloc, outputs[0]);
            IL.EmitBox(outputs[0].LocalType);
            IL.EmitCall(typeof(ConstructorSite), nameof(ConstructorSite.Finish));
        }
        else if (outputs is [{ LocalType.IsValueType: true } value])
        {
            IL.Emit(OpCodes.Ldloc, value);
            MethodInfo write = Carriers.Required(typeof(PythonWriter).GetMethod(nameof(PythonWriter.Typed)));
            IL.Emit(OpCodes.Call, write.MakeGenericMethod(value.LocalType));
        }
        else
        {
            Action load = outputs is [var only] ? () => IL.Emit(OpCodes.Ldloc, only) : () => IL.Emit(OpCodes.Ldnull);
            load();
            IL.EmitCall(typeof(PythonWriter), nameof(PythonWriter.Write));
        }
    }

    private static FieldInfo FrameField(string name) => Carriers.Required(typeof(CallFrame).GetField(name));

    private static bool IsWrapper(nint token) => ShapeTable.KindOf(token) == TokenKind.Address && ClassTable.Find(token) is null;

    /// <summary>A struct that is passed as an object must be copied, or the callee would see later changes.</summary>
    private static bool WouldShareABox(nint token, Type target) => !target.IsValueType && TypeOf(token)?.IsValueType != false;

    private static Type? TypeOf(nint key) => Type.GetTypeFromHandle(RuntimeTypeHandle.FromIntPtr(key & ~Wrapper.CastMark));

    private void EmitOnFrame(string? method)
    {
        if (method is not null)
        {
            IL.Emit(OpCodes.Ldarg_1);
            IL.EmitCall(typeof(CallFrame), method);
        }
    }

    /// <summary><paramref name="place"/> counts the receiver, if there is one.</summary>
    private void EmitArgument(int argument, int place, Type type)
    {
        ConversionKind conversion = invoker.Candidate.Conversions[argument].Kind;
        TokenKind kind = ShapeTable.KindOf(tokens[place]);
        bool isReal = type == typeof(double) || type == typeof(float);
        bool isNumber = conversion is ConversionKind.Same or ConversionKind.Numeric && (type.IsPrimitive || type.IsEnum);
        if (isNumber && (kind is TokenKind.Integer or TokenKind.Bool || (kind == TokenKind.Real && isReal)))
        {
            // The low bytes come first, and the token has said that the number fits.
            EmitBitsAddress(place);
            IL.Emit(OpCodes.Ldobj, kind == TokenKind.Real ? typeof(double) : isReal ? typeof(long) : type);
            IL.Emit(!isReal ? OpCodes.Nop : type == typeof(float) ? OpCodes.Conv_R4 : OpCodes.Conv_R8);
        }
        else if (kind is TokenKind.Text or TokenKind.Letter && conversion is ConversionKind.Same or ConversionKind.Span)
        {
            EmitPythonObject(place);
            IL.EmitCall(typeof(Py), nameof(Py.ToText));
        }
        else if (conversion == ConversionKind.Same && IsWrapper(tokens[place]) && !WouldShareABox(tokens[place], type))
        {
            EmitObject(place, type);
        }
        else
        {
            IL.Emit(OpCodes.Ldarg_0);
            IL.Emit(OpCodes.Ldc_I4, argument);
            EmitPythonObject(place);
            IL.EmitCall(typeof(QuickEmitter), nameof(Convert));
            IL.Emit(OpCodes.Unbox_Any, type);
        }
    }

    private void EmitObject(int place, Type type)
    {
        EmitBitsAddress(place);
        IL.Emit(OpCodes.Ldind_I8);
        IL.EmitCall(typeof(QuickEmitter), nameof(ObjectOf));
        IL.Emit(OpCodes.Unbox_Any, type);
    }

    private void EmitBitsAddress(int place)
    {
        IL.Emit(OpCodes.Ldarg_1);
        IL.Emit(OpCodes.Ldflda, BitsField);
        IL.Emit(OpCodes.Ldc_I4, place * sizeof(long));
        IL.Emit(OpCodes.Add);
    }

    private void EmitPythonObject(int place)
    {
        int index = place - (hasReceiver ? 1 : 0);
        IL.Emit(OpCodes.Ldarg_1);
        IL.Emit(OpCodes.Ldfld, index < 0 ? SelfField : ArgumentsField);
        if (index >= 0)
        {
            IL.Emit(OpCodes.Ldc_I4, index * sizeof(nint));
            IL.Emit(OpCodes.Add);
            IL.Emit(OpCodes.Ldind_I);
        }
    }
}
