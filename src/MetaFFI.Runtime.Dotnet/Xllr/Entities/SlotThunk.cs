using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>Makes one call, given the first of its arguments and the first of its results.</summary>
internal delegate void Thunk(ref Slot arguments, ref Slot results);

/// <summary>
/// Compiles a member to a <see cref="Thunk"/>. A value that arrives as just what the member takes is read in line;
/// all else, and every error, is left to <see cref="CallValues"/>.
/// </summary>
internal sealed class SlotThunk(Callee callee, ILGenerator il, Declaration declaration) : CallEmitter(callee, il)
{
    private const int ValueOffset = 8;

    public static Thunk Compile(Callee callee, Declaration declaration)
    {
        Type[] parameters = [typeof(CallValues), typeof(Slot).MakeByRefType(), typeof(Slot).MakeByRefType()];
        var method = new DynamicMethod(ErrorText.GeneratedName, typeof(void), parameters, typeof(SlotThunk).Module, skipVisibility: true);
        new SlotThunk(callee, method.GetILGenerator(), declaration).EmitBody();
        return (Thunk)method.CreateDelegate(typeof(Thunk), new CallValues(callee, declaration));
    }

    protected override void EmitInput(int index, Type type)
    {
        Label done = IL.DefineLabel();
        bool isGiven = index < declaration.Parameters.Length;
        if (isGiven)
        {
            EmitShortcut(index, Callee.Inputs[index].Carrier, type, done);
        }

        IL.Emit(OpCodes.Ldarg_0);
        IL.Emit(OpCodes.Ldc_I4, index);
        if (isGiven)
        {
            EmitAddress(OpCodes.Ldarg_1, index);
        }

        IL.EmitCall(typeof(CallValues), isGiven ? nameof(CallValues.Read) : nameof(CallValues.DefaultOf));
        IL.Emit(OpCodes.Unbox_Any, type);
        IL.MarkLabel(done);
    }

    protected override void EmitTarget()
    {
        IL.Emit(OpCodes.Ldarg_0);
        IL.EmitCall(typeof(CallValues), nameof(CallValues.Target));
    }

    protected override void EmitAround(Action emitCall)
    {
        if (CallValues.IsOfModuleDotnet(Callee))
        {
            IL.Emit(OpCodes.Ldarg_0);
            IL.EmitCall(typeof(CallValues), nameof(CallValues.NoteCaller));
        }

        emitCall();
    }

    protected override void EmitOutputs(LocalBuilder[] outputs)
    {
        LocalBuilder? memory = null;
        for (int i = 0; i < declaration.Results.Length; i++)
        {
            Type type = Callee.Outputs[i].Carrier;
            HostType declared = declaration.Results[i].Type;
            if (declared == HostTypes.Of(type) && (declared.IsNumber || declared == HostType.Bool))
            {
                EmitNumberResult(i, declared, outputs[i], type);
                continue;
            }

            memory ??= EmitNewMemory();
            IL.Emit(OpCodes.Ldarg_0);
            IL.Emit(OpCodes.Ldc_I4, i);
            EmitAddress(OpCodes.Ldarg_2, i);
            IL.Emit(OpCodes.Ldloc, outputs[i]);
            IL.EmitBox(type);
            IL.Emit(OpCodes.Ldloc, memory);
            IL.EmitCall(typeof(CallValues), nameof(CallValues.Write));
        }
    }

    /// <summary>Jumps to <paramref name="done"/> with the value on the stack, or falls through with nothing.</summary>
    private void EmitShortcut(int index, Type carrier, Type wanted, Label done)
    {
        HostType natural = HostTypes.Of(carrier);
        if (natural.IsNumber && carrier == wanted)
        {
            Label other = IL.DefineLabel();
            EmitAddress(OpCodes.Ldarg_1, index);
            IL.Emit(OpCodes.Ldind_I8);
            IL.Emit(OpCodes.Ldc_I8, (long)natural);
            IL.Emit(OpCodes.Bne_Un, other);
            EmitAddress(OpCodes.Ldarg_1, index, ValueOffset);
            IL.Emit(OpCodes.Ldobj, carrier);
            IL.Emit(OpCodes.Br, done);
            IL.MarkLabel(other);
        }
        else if (natural == HostType.Handle && (!carrier.IsValueType || carrier != wanted))
        {
            EmitAddress(OpCodes.Ldarg_1, index);
            IL.EmitCall(typeof(HostReader), nameof(HostReader.Peek));
            IL.Emit(OpCodes.Isinst, carrier);
            IL.Emit(OpCodes.Dup);
            IL.Emit(OpCodes.Brtrue, done);
            IL.Emit(OpCodes.Pop);
        }
    }

    private void EmitNumberResult(int index, HostType declared, LocalBuilder value, Type type)
    {
        EmitAddress(OpCodes.Ldarg_2, index);
        IL.Emit(OpCodes.Ldc_I8, (long)declared);
        IL.Emit(OpCodes.Stind_I8);
        EmitAddress(OpCodes.Ldarg_2, index, ValueOffset);
        IL.Emit(OpCodes.Ldloc, value);
        IL.Emit(OpCodes.Stobj, type);
    }

    private LocalBuilder EmitNewMemory()
    {
        LocalBuilder memory = IL.DeclareLocal(typeof(ValueMemory));
        IL.Emit(OpCodes.Ldarg_0);
        IL.Emit(declaration.Parameters.Length > 0 ? OpCodes.Ldarg_1 : OpCodes.Ldarg_2);
        IL.EmitCall(typeof(CallValues), nameof(CallValues.MemoryForResults));
        IL.Emit(OpCodes.Stloc, memory);
        return memory;
    }

    private void EmitAddress(OpCode firstSlot, int index, int offset = 0)
    {
        IL.Emit(firstSlot);
        IL.Emit(OpCodes.Ldc_I4, (index * Unsafe.SizeOf<Slot>()) + offset);
        IL.Emit(OpCodes.Add);
    }
}
