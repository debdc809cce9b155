<c74object name="oscfollower.panel" module="oscfollower" category="oscfollower">
	<digest>see where the player is, and run the rehearsal</digest>
	<description>see where the player is, and run the rehearsal</description>
	<inletlist />
	<outletlist />
	<objarglist>
		<objarg name="port" optional="1" type="int">
			<digest>The daemon's port, 9000 if left out (its --port).</digest>
			<description>The daemon's port, 9000 if left out (its --port).</description>
		</objarg>
	</objarglist>
</c74object>
