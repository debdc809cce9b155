<c74object name="oscfollower.speakers~" module="oscfollower" category="oscfollower">
	<digest>tell the daemon what the loudspeakers play</digest>
	<description>tell the daemon what the loudspeakers play</description>
	<inletlist>
		<inlet id="0">
			<digest>A signal that goes to the loudspeakers. Connect any number: all are summed.</digest>
		</inlet>
		<inlet id="1">
			<digest>The same.</digest>
		</inlet>
	</inletlist>
	<outletlist />
	<objarglist>
		<objarg name="port" optional="1" type="int">
			<digest>The daemon's port, 9000 if left out (its --port).</digest>
			<description>The daemon's port, 9000 if left out (its --port).</description>
		</objarg>
	</objarglist>
</c74object>
