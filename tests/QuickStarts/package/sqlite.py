import metaffi_dotnet as dotnet

dotnet.load("Microsoft.Data.Sqlite@11.0.0")
from Microsoft.Data.Sqlite import SqliteCommand, SqliteConnection

with SqliteConnection("Data Source=:memory:") as connection:
    connection.Open()
    SqliteCommand("create table item (name text, price real, tag blob)", connection).ExecuteNonQuery()
    for name, price in [("tea", 2.5), ("milk", 1.25)]:
        insert = SqliteCommand("insert into item values ($name, $price, $tag)", connection)
        insert.Parameters.AddWithValue("$name", name)
        insert.Parameters.AddWithValue("$price", price)
        insert.Parameters.AddWithValue("$tag", b"\x00\xff")
        insert.ExecuteNonQuery()

    rows = SqliteCommand("select * from item order by price", connection).ExecuteReader()
    while rows.Read():
        print(rows.GetString(0), rows.GetDouble(1), bytes(rows.GetValue(2)).hex())
