<worksheet><sheetData>
<row r="1"><c r="A1" t="s"><v>0</v></c><c t="inlineStr"><is><r><t>t_x006F_</t></r></is></c></row>
<row><c><v>1.1000000000000001</v></c><c><f>A2+1</f><v>0</v></c></row>
<row><c r="B3" t="str"><v>#_xD83D__xDE00_</v></c></row>
</sheetData><mergeCells><mergeCell ref="A2:A3"/></mergeCells></worksheet>
