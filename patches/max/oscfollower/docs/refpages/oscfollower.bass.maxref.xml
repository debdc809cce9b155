<c74object name="oscfollower.bass" module="oscfollower" category="oscfollower">
	<digest>the predicted bass note, on its beat</digest>
	<description>the predicted bass note, on its beat</description>
	<inletlist>
		<inlet id="0">
			<digest>Such as /tap, /clearmemory or /bassrange 28 52 (any of the OSC reference).</digest>
		</inlet>
	</inletlist>
	<outletlist>
		<outlet id="0">
			<digest>The note's MIDI pitch, when its beat comes.</digest>
		</outlet>
		<outlet id="1">
			<digest>As soon as it is known: pitch, milliseconds until its beat, confidence.</digest>
		</outlet>
	</outletlist>
	<objarglist>
		<objarg name="port" optional="1" type="int">
			<digest>The daemon's port, 9000 if left out (its --port).</digest>
			<description>The daemon's port, 9000 if left out (its --port).</description>
		</objarg>
	</objarglist>
</c74object>
