from bind import bind

# The API is in the Core package. The other one brings the native library.
n = bind("Microsoft.Data.Sqlite.Core@11.0.0", runs="Microsoft.Data.Sqlite@11.0.0")

connection = n.SqliteConnection_New_string("Data Source=:memory:")
n.SqliteConnection_Open(connection)


def command(text, **values):
    made = n.SqliteConnection_CreateCommand(connection)
    n.SqliteCommand_set_CommandText(made, text)
    for name, value in values.items():
        n.SqliteParameterCollection_AddWithValue_string_object(n.SqliteCommand_get_Parameters(made), "$" + name, value)
    return made


n.SqliteCommand_ExecuteNonQuery(command("create table item (name text, price real, tag blob)"))
for name, price in [("tea", 2.5), ("milk", 1.25)]:
    n.SqliteCommand_ExecuteNonQuery(command("insert into item values ($name, $price, $tag)", name=name, price=price, tag=b"\0\xff"))

rows = n.SqliteCommand_ExecuteReader(command("select * from item order by price"))
while n.SqliteDataReader_Read(rows):
    print(n.SqliteDataReader_GetString_int(rows, 0), n.SqliteDataReader_GetDouble_int(rows, 1), n.SqliteDataReader_GetValue_int(rows, 2).hex())
n.Dotnet_Dispose(connection)
